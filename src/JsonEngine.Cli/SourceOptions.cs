using System.CommandLine;
using JsonEngine.Cli.Terminal;
using JsonEngine.Columns;
using JsonEngine.CompilerServices;

namespace JsonEngine.Cli;

/// <summary>Where a command's rows come from: the one place that turns paths and options into a store.</summary>
internal sealed class SourceOptions
{
    private readonly Argument<string[]> _paths = new("path")
    {
        Description = "Files, globs or directories; - is standard input.",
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
        run.Get(_paths) is { Length: > 0 } paths ? paths : throw new UsageException("Name a file or directory to read, or - for standard input.");

    /// <summary>The rows with whatever columns they have.</summary>
    public LogStore Open(Invocation run) => new(Open(run, schema: null));

    /// <summary>The rows as events of a built-in schema.</summary>
    public TStore Open<TStore>(Invocation run)
        where TStore : IEventStore<TStore> => TStore.Create(Open(run, TStore.Definition.Schema));

    private StoreData Open(Invocation run, TableSchema? schema) => _server.Find(run) is not { } options ? OpenFiles(run, schema)
        : run.Get(_paths) is { Length: > 0 } ? throw new UsageException("--clickhouse takes the place of a path. Give one or the other.")
        : new ClickHouseTable(options).Open(schema);

    private StoreData OpenFiles(Invocation run, TableSchema? schema) => StoreData.Scan(ReadingOptions.Open(Paths(run)), schema, _reading.For(run));
}
