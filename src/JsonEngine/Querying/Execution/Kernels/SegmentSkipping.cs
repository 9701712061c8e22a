using System.Text;
using JsonEngine.Columns;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Kernels;

/// <summary>Tells from a segment's bounds and dictionaries alone that none of its rows can pass a condition.</summary>
internal static class SegmentSkipping
{
    public static bool Excludes(Expr condition, Segment segment) => condition switch
    {
        And e => Excludes(e.Left, segment) || (Excludes(e.Right, segment) && !Function.IsLiveRowsNeededBy(e.Left)),
        Or e => Excludes(e.Left, segment) && Excludes(e.Right, segment),
        IsNull { Operand: ColumnRef e } => !segment[e.Column.Index].HasNulls,
        Not { Operand: IsNull { Operand: ColumnRef e } } => segment[e.Column.Index] is NullChunk,
        Comparison { Left: ColumnRef column, Right: Literal constant } e => segment[column.Column.Index] switch
        {
            NullChunk => true,
            NumericChunk values => ValueRange.Of(e)?.Excludes(values) == true,
            TextChunk { Codes: not null } texts when e.Kind == ComparisonKind.Equal
                && texts.Pool.Bytes.Span.IndexOf(Encoding.UTF8.GetBytes((string)constant.Value!)) < 0 => true,
            TextChunk { Codes: not null } texts => !AnyEntry(texts.Pool, TextKernels.For(e.Kind, (string)constant.Value!)),
            _ => false,
        },
        _ => false,
    };

    private static bool AnyEntry(TextPool pool, TextTest test)
    {
        for (int entry = 0; entry < pool.Count; entry++)
        {
            if (test(pool[entry]))
            {
                return true;
            }
        }

        return false;
    }
}
