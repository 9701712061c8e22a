using JsonEngine.CompilerServices;

namespace JsonEngine.Querying.Handles;

/// <summary>
/// The three generated forms of a row: handles to describe a query, a view that reads only what is asked, and the record.
/// </summary>
internal sealed record RowForms<TRecord, TColumns, TRow>(
    Func<ColumnScope, TColumns> Columns, Func<RowCursor, TRow> Row, Func<TRow, TRecord> Record)
{
    public Func<RowCursor, TRecord?, TRecord>? Refill { get; init; }

    public TRecord RecordAt(RowCursor cursor) => Record(Row(cursor));
}
