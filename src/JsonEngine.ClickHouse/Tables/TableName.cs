using JsonEngine.ClickHouse.Sql;

namespace JsonEngine.ClickHouse.Tables;

/// <param name="Database">Null for the user's default, until <see cref="In"/> settles it.</param>
/// <param name="Table">The name within the database.</param>
internal sealed record TableName(string? Database, string Table)
{
    public string Sql => $"{SqlText.Name(Database!)}.{SqlText.Name(Table)}";

    /// <summary>The table that holds one shard's rows of this Distributed one.</summary>
    public TableName Local => this with { Table = $"{Table}_local" };

    public static TableName Parse(string name) => name?.Split('.', 2) switch
    {
        [{ Length: > 0 } table] => new(null, table),
        [{ Length: > 0 } database, { Length: > 0 } table] => new(database, table),
        _ => throw new ArgumentException($"A ClickHouse table is named as 'name' or 'database.name', not as '{name}'."),
    };

    public TableName In(string defaultDatabase) => this with { Database = Database ?? defaultDatabase };

    public override string ToString() => Database is null ? Table : $"{Database}.{Table}";
}
