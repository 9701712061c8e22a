using JsonEngine.Columns;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Functions;

/// <summary>The first that is present of several lists whose elements have the same columns.</summary>
internal sealed record EitherList(IReadOnlyList<ColumnRef> Lists) : Function(ColumnType.List)
{
    public override IEnumerable<Expr> Operands => Lists;

    public override Chunk Evaluate(Evaluator rows)
    {
        Chunk[] lists = [.. Lists.Select(list => rows.Evaluate(list))];
        var picks = rows.Scratch.Take<RowId>(rows.Segment.RowCount).Span;
        for (int row = 0; row < picks.Length; row++)
        {
            int part = 0;
            while (part < lists.Length - 1 && lists[part].IsNull(row))
            {
                part++;
            }

            picks[row] = new RowId(part, row);
        }

        return new RowGather(picks, lists.Length, rows.Scratch).From(Lists[0].Column.Field, part => lists[part]);
    }

    public override string Describe() => Lists[0].ToString();
}
