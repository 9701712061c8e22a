using System.Text.RegularExpressions;
using JsonEngine.ClickHouse.Http;
using JsonEngine.ClickHouse.Sql;
using JsonEngine.Columns;
using JsonEngine.CompilerServices;

namespace JsonEngine.ClickHouse.Tables;

/// <summary>A table as one server has it.</summary>
/// <param name="Name">With its database.</param>
/// <param name="Header">What it says of itself.</param>
/// <param name="Cluster">For a Distributed table, the cluster behind it.</param>
/// <param name="Columns">In the server's order.</param>
internal sealed partial record StoredTable(TableName Name, TableHeader Header, string? Cluster, IReadOnlyList<StoredColumn> Columns)
{
    /// <summary>With its parameters. Null when there is no such table.</summary>
    public static async Task<string?> EngineOfAsync(Server server, TableName name, CancellationToken cancellation) => await server.AskAsync(
        $"SELECT engine_full FROM system.tables WHERE database = {SqlText.Quote(name.Database!)} AND name = {SqlText.Quote(name.Table)}",
        cancellation).ConfigureAwait(false) is [[string engine]] ? engine : null;

    /// <summary>Null when there is no such table.</summary>
    public static async Task<StoredTable?> FindAsync(Server server, TableName name, CancellationToken cancellation)
    {
        string database = SqlText.Quote(name.Database!), table = SqlText.Quote(name.Table);
        if (await EngineOfAsync(server, name, cancellation).ConfigureAwait(false) is not { } engine)
        {
            return null;
        }

        var rows = await server.AskAsync(
            $"SELECT name, type, comment, default_expression FROM system.columns WHERE database = {database} AND table = {table}",
            cancellation).ConfigureAwait(false);
        var columns = rows.ConvertAll(row => new StoredColumn(row[0], row[1], row[2]) { Default = row[0] == RowKey.Time ? row[3] : "" });
        var distributed = DistributedEngine().Match(engine);
        var header = Comments.HeaderIn(columns.Find(column => column.Name == RowKey.Source)?.Comment ?? "");
        if (header is null || !(distributed.Success || engine.Contains("ReplacingMergeTree", StringComparison.Ordinal)))
        {
            throw Misfit(name, "was not made by JsonEngine. Name a table that it has shipped to, or a new one to ship to.");
        }

        return header.Version == TableHeader.CurrentVersion
            ? new(name, header, distributed.Success ? Regex.Unescape(distributed.Groups[1].Value) : null, columns)
            : throw Misfit(
                name, $"has layout version {header.Version}, and this release of JsonEngine reads version {TableHeader.CurrentVersion}.");
    }

    public static ClickHouseException Misfit(TableName name, string why) => new($"The ClickHouse table {name} {why}", isTransient: false);

    public StoredColumn? Find(string name) => Columns.FirstOrDefault(column => column.Name == name);

    /// <summary>The fields that the comments tell of.</summary>
    public TableSchema ToSchema()
    {
        List<FieldNote> notes = [.. Columns.Select(column => Comments.FieldIn(column.Comment)).OfType<FieldNote>()];
        return new TableSchema(Header.Schema, Within([]));

        List<Field> Within(string[] parent) =>
        [
            .. notes.Where(note => note.Path.Length == parent.Length + 1 && note.Path.AsSpan().StartsWith(parent))
                .Select(note => note.ToField(Within(note.Path))),
        ];
    }

    [GeneratedRegex(@"\ADistributed\('((?:[^'\\]|\\.)*)'")]
    private static partial Regex DistributedEngine();
}
