using System.CommandLine;
using JsonEngine.Cli.Terminal;

namespace JsonEngine.Cli;

/// <summary>The options that name a ClickHouse table.</summary>
internal sealed class ServerOptions
{
    private readonly Option<string> _url =
        new("--clickhouse") { HelpName = "url", Description = "A ClickHouse server's HTTP interface, such as http://localhost:8123." };
    private readonly Option<string> _table =
        new("--table") { HelpName = "name", Description = "The table on that server, as name or database.name." };

    public ServerOptions(Command command) => Array.ForEach<Option>([_url, _table], command.Add);

    /// <summary>Null when neither option is given.</summary>
    public ClickHouseOptions? Find(Invocation run) => (run.Get(_url), run.Get(_table)) switch
    {
        (null, null) => null,
        ({ } url, { } table) => new() { Url = url, Table = table },
        _ => throw new UsageException("--clickhouse and --table go together."),
    };
}
