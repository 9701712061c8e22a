using JsonEngine.ClickHouse.Sql;

namespace JsonEngine.ClickHouse.Tables;

/// <summary>A column as the server has it.</summary>
internal sealed record StoredColumn(string Name, string Type, string Comment = "")
{
    public bool IsNullable => Type.Contains("Nullable(", StringComparison.Ordinal);

    public string Definition => $"{SqlText.Name(Name)} {Type}{(Comment.Length == 0 ? "" : $" COMMENT {SqlText.Quote(Comment)}")}";
}
