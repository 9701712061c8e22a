using System.Numerics.Tensors;
using JsonEngine.Columns;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Functions;

/// <summary>A sum, difference or product of integers in a <c>checked</c> context.</summary>
internal sealed record CheckedArithmetic(Arithmetic Unchecked) : Function(ColumnType.Integer)
{
    public override IEnumerable<Expr> Operands => [Unchecked];

    public override bool NeedsLiveRows => true;

    public override bool MayRunTwice => true;

    public override Chunk Evaluate(Evaluator rows)
    {
        var result = rows.Evaluate(Unchecked);
        if (rows.Evaluate(Unchecked.Left) is NumericChunk left && rows.Evaluate(Unchecked.Right) is NumericChunk right
            && (IsWide(left, rows) || IsWide(right, rows)))
        {
            var live = rows.CopyLive().Span;
            Masks.KeepPresent(live, result);
            Masks.Keep(live, row => Overflows(left.GetInt64(row), right.GetInt64(row)));
            if (!Masks.IsEmpty(live))
            {
                throw new OverflowException($"{Unchecked} does not fit in 64 bits.");
            }
        }

        return result;
    }

    public override string Describe() => $"checked{Unchecked}";

    // No two 32-bit values overflow 64 bits.
    private static bool IsWide(NumericChunk values, Evaluator rows) =>
        values is not (NumericChunk<byte> or NumericChunk<ushort> or NumericChunk<int>)
        && TensorPrimitives.MaxMagnitude(Widening.As<long>(values, rows.Scratch)) is < int.MinValue or > int.MaxValue;

    private bool Overflows(Int128 left, Int128 right)
    {
        var exact = Unchecked.Kind switch
        {
            ArithmeticKind.Add => left + right,
            ArithmeticKind.Subtract => left - right,
            _ => left * right,
        };
        return exact < long.MinValue || exact > long.MaxValue;
    }
}
