using JsonEngine.Columns;

namespace JsonEngine.ClickHouse.Tables;

/// <summary>
/// Where one column of a schema is kept. An object's column says whether it is present, and a list's how long it is. What lies
/// within a list is kept in arrays, one level deeper for each list. A time is in units of 100 ns since 1970.
/// </summary>
/// <param name="Column">The schema's column.</param>
/// <param name="Values">The table's column.</param>
/// <param name="Embedded">For any JSON, the column that tells JSON from the content of a string.</param>
/// <param name="Elements">For a list, the columns of its elements.</param>
/// <param name="Exists">Whether the table has the column yet.</param>
internal sealed record Placement(
    ColumnInfo Column, StoredColumn Values, StoredColumn? Embedded, IReadOnlyList<Placement> Elements, bool Exists)
{
    public IEnumerable<StoredColumn> Stored =>
        new[] { Values, Embedded }.OfType<StoredColumn>().Concat(Elements.SelectMany(element => element.Stored));
}
