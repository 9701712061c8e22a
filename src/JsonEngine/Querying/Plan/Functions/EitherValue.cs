using JsonEngine.Columns;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Functions;

/// <summary>The value of a key that has two spellings. Where a row has both and they differ, the second is noted as lost.</summary>
internal sealed record EitherValue(Coalesce Choice, Failures Lost) : Function(Choice.Type)
{
    public override IEnumerable<Expr> Operands => [Choice];

    public override Chunk Evaluate(Evaluator rows)
    {
        var kept = rows.Scratch.AllRows(rows.Segment.RowCount);
        Conditions.Narrow(rows, new Or(new IsNull(Choice.Value), Exprs.Equal(Choice.Value, Choice.Fallback)), kept.Span);
        Lost.Note(rows, rows.Evaluate(Choice.Fallback), new ObjectChunk(rows.Segment.RowCount, kept));
        return rows.Evaluate(Choice);
    }

    public override string Describe() => Choice.Value.ToString();
}
