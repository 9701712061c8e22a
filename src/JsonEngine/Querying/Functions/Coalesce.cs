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

        var present = rows.Scratch.AllRows(rows.Segment.RowCount).Span;
        Masks.KeepPresent(present, value);
        return Blend.Of(Type, present, new Blend.Arm(value), Blend.Arm.Of(Fallback, rows), rows);
    }

    public override string Describe() => $"coalesce({Value}, {Fallback})";
}
