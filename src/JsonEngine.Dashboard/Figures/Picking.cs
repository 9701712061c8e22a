using JsonEngine.CompilerServices;
using JsonEngine.Querying.Handles;

namespace JsonEngine.Dashboard.Figures;

internal static class Picking
{
    /// <summary>
    /// A <c>Select</c> that is told its columns. This package is built without the generator, which is what tells a query the columns of
    /// a lambda, so a plain one would read the prompts too. Reading a column that is not named is an error.
    /// </summary>
    public static IEnumerable<T> Pick<TRecord, TColumns, TRow, T>(
        this Query<TRecord, TColumns, TRow> rows, string[] columns, Func<TRow, T> selector)
    {
        var query = rows.Bound;
        foreach (var batch in query.Run(columns.Select(path => query.Schema.Find(path)!.Index).ToHashSet()))
        {
            var reader = new RowReader(query.Schema, batch.Segment);
            foreach (int row in batch.Rows)
            {
                yield return selector(rows.Forms.Row(new RowCursor(reader, row)));
            }
        }
    }
}
