using System.CommandLine;
using JsonEngine.Cli.Terminal;
using JsonEngine.Columns;
using JsonEngine.CompilerServices;
using JsonEngine.Querying.Text;

namespace JsonEngine.Cli;

/// <summary>Where a command's rows come from: the one place that turns paths and options into a store.</summary>
internal sealed class SourceOptions
{
    private readonly Argument<string[]> _paths = new("path")
    {
        Description = "Files, globs or directories of JSON, or .arrow or .parquet files; - is standard input.",
        Arity = ArgumentArity.ZeroOrMore,
    };

    private readonly ReadingOptions _reading;
    private readonly ServerOptions _server;

    public SourceOptions(Command command)
    {
        command.Add(_paths);
        _reading = new ReadingOptions(command);
        _server = new ServerOptions(command);
    }

    public string[] Paths(Invocation run) =>
        run.Get(_paths) is { Length: > 0 } paths
            ? paths
            : throw new UsageException("Name a file or directory to read, or - for standard input.");

    /// <summary>The paths, of which there may be none.</summary>
    public string[] GivenPaths(Invocation run) => run.Get(_paths) ?? [];

    public ReadOptions Reading(Invocation run) => _reading.For(run);

    /// <summary>The rows under a schema or, given none, with whatever columns they have.</summary>
    public LogStore Open(Invocation run, TableSchema? schema = null) => Open(run, schema, GivenPaths(run));

    /// <summary>The rows as events of a built-in schema: of all paths, or only of the given ones.</summary>
    public TStore Open<TStore>(Invocation run, string[]? paths = null)
        where TStore : IEventStore<TStore> => TStore.Create(Open(run, TStore.Definition.Schema, paths ?? GivenPaths(run)).Data);

    private LogStore Open(Invocation run, TableSchema? schema, string[] paths) =>
        _server.Find(run) is not { } options ? OpenFiles(run, schema, paths.Length > 0 ? paths : Paths(run))
        : paths.Length > 0 ? throw new UsageException("--clickhouse takes the place of a path. Give one or the other.")
        : new LogStore(new ClickHouseTable(options).Open(schema), TextSettingsFor(run));

    private LogStore OpenFiles(Invocation run, TableSchema? schema, string[] paths) =>
        ColumnarPaths.Open(paths) is { } files
            ? new LogStore(files.Open(schema), TextSettingsFor(run))
            : LogStore.Scan(ReadingOptions.Open(paths), schema, Reading(run));

    private TextSettings TextSettingsFor(Invocation run) => new() { Reading = Reading(run), OnWarning = run.Warn };
}
