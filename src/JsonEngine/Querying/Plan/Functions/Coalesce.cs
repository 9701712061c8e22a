using JsonEngine.Columns;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Functions;

/// <summary>A value or, where that is missing, another.</summary>
internal sealed record Coalesce(Expr Value, Expr Fallback) : Function(Blend.TypeOf(Value, Fallback))
{
    public override IEnumerable<Expr> Operands => [Value, Fallback];

    public override Chunk Evaluate(Evaluator rows)
    {
        var value = rows.Evaluate(Value);
        if (!value.HasNulls && Value.Type == Type)
        {
            return value;
        }

        Memory<ulong> present = rows.Scratch.AllRows(rows.Segment.RowCount), missing = rows.CopyLive();
        Masks.KeepPresent(present.Span, value);
        Masks.Remove(missing.Span, present.Span);
        return Blend.Of(Type, present.Span, new Blend.Arm(value), Blend.Arm.Of(Fallback, rows, missing), rows);
    }

    public override string Describe() => $"coalesce({Value}, {Fallback})";
}
