using JsonEngine.ClickHouse.Http;
using JsonEngine.ClickHouse.Querying;
using JsonEngine.ClickHouse.Tables;
using JsonEngine.Columns;
using JsonEngine.CompilerServices;

namespace JsonEngine;

/// <summary>
/// A table of events on ClickHouse. A <see cref="ClickHouseShipper"/> creates and fills it, and a store opened on it, as with
/// <c>EngineExecutionStore.From(table)</c>, runs its queries on the server. Making one sends nothing. Thread-safe.
/// </summary>
public sealed class ClickHouseTable : DataSource
{
    /// <summary>Names a table.</summary>
    /// <param name="url">The server's HTTP interface, such as <c>http://localhost:8123</c>.</param>
    /// <param name="table">The table, as <c>name</c> or <c>database.name</c>.</param>
    public ClickHouseTable(string url, string table)
        : this(new ClickHouseOptions { Url = url, Table = table })
    {
    }

    /// <summary>Names a table. Later changes to the options have no effect.</summary>
    /// <exception cref="ArgumentException">A URL, the name or the timeout makes no sense.</exception>
    public ClickHouseTable(ClickHouseOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(options.Timeout, TimeSpan.Zero);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(options.Timeout, TimeSpan.FromDays(1));
        var endpoint = Endpoint.Parse(options.Url, options.User, options.Password);
        Server = new Server(endpoint, options.Timeout);
        Name = TableName.Parse(options.Table);
        Cluster = string.IsNullOrEmpty(options.Cluster) ? null : options.Cluster;
        Nodes = [.. options.Nodes.Select(url => new Server(endpoint.Sibling(url), options.Timeout))];
    }

    internal Server Server { get; }

    internal TableName Name { get; }

    internal string? Cluster { get; }

    internal IReadOnlyList<Server> Nodes { get; }

    /// <summary>The table's name and the server's address, with no credentials.</summary>
    public override string ToString() => $"{Name} at {Server}";

    internal override StoreData Open(TableSchema? schema) => new(new RemoteEngine(this, schema), refresh: () => Open(schema));
}
