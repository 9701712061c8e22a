using JsonEngine.Columns;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Functions;

/// <summary>One value where a condition is true, and another where it is false or missing.</summary>
internal sealed record Conditional(Expr Condition, Expr WhenTrue, Expr WhenFalse) : Function(Blend.TypeOf(WhenTrue, WhenFalse))
{
    public override IEnumerable<Expr> Operands => [Condition, WhenTrue, WhenFalse];

    public override Chunk Evaluate(Evaluator rows)
    {
        Memory<ulong> holds = rows.CopyLive(), fails = rows.CopyLive();
        Conditions.Narrow(rows, Condition, holds.Span);
        Masks.Remove(fails.Span, holds.Span);
        return Blend.Of(Type, holds.Span, Blend.Arm.Of(WhenTrue, rows, holds), Blend.Arm.Of(WhenFalse, rows, fails), rows);
    }

    public override void Narrow(Evaluator rows, Span<ulong> mask)
    {
        var chosen = Conditions.Passing(rows, Condition, mask);
        Masks.Remove(mask, chosen);
        Conditions.Narrow(rows, WhenTrue, chosen);
        Conditions.Narrow(rows, WhenFalse, mask);
        Masks.Add(mask, chosen);
    }

    public override string Describe() => $"if({Condition}, {WhenTrue}, {WhenFalse})";
}
