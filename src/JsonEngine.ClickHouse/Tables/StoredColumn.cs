using JsonEngine.ClickHouse.Sql;

namespace JsonEngine.ClickHouse.Tables;

/// <summary>A column as the server has it.</summary>
internal sealed record StoredColumn(string Name, string Type, string Comment = "")
{
    public bool IsNullable => Type.Contains("Nullable(", StringComparison.Ordinal);

    /// <summary>The expression that fills it where an insert does not; empty for none.</summary>
    public string Default { get; init; } = "";

    public string Definition => $"{SqlText.Name(Name)} {Type}"
        + (Default.Length == 0 ? "" : $" DEFAULT {Default}")
        + (Comment.Length == 0 ? "" : $" COMMENT {SqlText.Quote(Comment)}");
}
