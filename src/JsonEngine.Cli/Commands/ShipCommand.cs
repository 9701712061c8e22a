using System.CommandLine;
using System.Text;
using JsonEngine.Cli.Terminal;
using JsonEngine.ClickHouse.Shipping;
using JsonEngine.Columns;
using JsonEngine.Input;
using JsonEngine.Loading;

namespace JsonEngine.Cli.Commands;

internal sealed class ShipCommand : ToolCommand
{
    private readonly Argument<string> _path = new("path") { Description = "A collector's directory, or a JSONL file." };
    private readonly Option<string> _schema = new("--schema")
    {
        HelpName = "name",
        Description = "The events' schema. The default goes by the file's name, or is engine_execution.",
    };
    private readonly Option<string> _cluster =
        new("--cluster") { HelpName = "name", Description = "Spread a new table over this cluster's shards." };
    private readonly Option<string[]> _nodes = new("--node")
    {
        HelpName = "url",
        Description = "Another server of the cluster, unless all use the port of --clickhouse. Repeatable.",
    };
    private readonly Option<bool> _follow = new("--follow") { Description = "Keep shipping new lines, through outages, until Ctrl-C." };
    private readonly Option<string> _checkpoint =
        new("--checkpoint") { HelpName = "name", Description = "Names the checkpoint, to ship to two tables of one name." };
    private readonly ServerOptions _server;
    private readonly ReadingOptions _reading;

    public ShipCommand()
        : base("ship", "Send the events that are new to a ClickHouse table, each exactly once.")
    {
        Add(_path);
        _server = new ServerOptions(this);
        Array.ForEach<Option>([_schema, _cluster, _nodes, _follow, _checkpoint], Add);
        _reading = new ReadingOptions(this);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "ship data --clickhouse http://localhost:8123 --table events",
        "ship data --clickhouse https://ch1.example.com:8443 --table llm.events --cluster main --follow",
        "ship logs.jsonl --schema llm_log --clickhouse http://localhost:8123 --table logs",
    ];

    public override string Remarks => $"""
        The table is created if need be. The checkpoint is kept in .jsonengine beside the files.
        Credentials come from {ClickHouseOptions.UserVariable} and {ClickHouseOptions.PasswordVariable}.
        """;

    protected override int Run(Invocation run)
    {
        var options = _server.Find(run) ?? throw new UsageException("Say where to ship to, with --clickhouse URL and --table NAME.");
        (options.Cluster, options.Nodes) = (run.Get(_cluster), run.Get(_nodes) ?? []);
        var table = new ClickHouseTable(options);
        string path = run.Get(_path) is { } given and not "-"
            ? given
            : throw new UsageException("Standard input cannot be read again after a failure. Collect it first, then ship that.");
        var reading = _reading.For(run) with { Progress = null };
        var schema = run.Get(_schema) is { } name ? BuiltInTables.Named(name) : Guess(path, reading);
        var shipper = new ClickHouseShipper(path, table, schema, new() { Reading = reading, CheckpointName = run.Get(_checkpoint) });
        try
        {
            (run.Get(_follow) ? shipper.FollowAsync(run.Cancellation) : shipper.ShipAsync(run.Cancellation)).GetAwaiter().GetResult();
        }
        catch (OperationCanceledException) when (run.Get(_follow))
        {
            // That is how following ends.
        }

        var (rows, _, skipped) = shipper.Total;
        string leftOut = skipped == 0 ? "" : $", and skipped {skipped} bad {(skipped == 1 ? "line" : "lines")}";
        run.Output.Write(Encoding.UTF8.GetBytes($"Shipped {rows} {(rows == 1 ? "event" : "events")} to {table}{leftOut}.\n"));
        return ExitCode.Done;
    }

    // A wrong guess would make a table of the wrong kind, and pass over every line for good.
    private static TableSchema Guess(string path, ReadOptions reading)
    {
        var schema = Array.Find(BuiltInTables.All, schema => InputPaths.ChannelOf(schema.Name) == Path.GetFileName(path))
            ?? BuiltInTables.Of<EngineExecutionStore>();
        if (Directory.Exists(path))
        {
            return schema;
        }

        string file = ShippedFiles.ActivePath(path, schema.Name);
        var sample = TableLoader.Load(
            InputSet.FromBytes(ShippedFiles.Head(file), file), schema, reading with { SkipBadLines = true, OnWarning = null });
        return sample is { Table.RowCount: 0, Report.BadLines: [var first, ..] }
            ? throw new UsageException($"These do not look like {schema.Name} events, so name their schema with --schema. {first}")
            : schema;
    }
}
