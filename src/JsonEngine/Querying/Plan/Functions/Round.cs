using System.Runtime.CompilerServices;
using JsonEngine.Columns;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Functions;

/// <summary>
/// A number rounded to so many decimals, or to tens and more if they are negative. A half goes away from zero, as in SQL.
/// </summary>
internal sealed record Round(Expr Operand, int Decimals) : Function(ColumnType.Number)
{
    public const int MostDecimals = 15;

    public override IEnumerable<Expr> Operands => [Operand];

    public double Scale => Math.Pow(10, Math.Abs(Decimals));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Chunk Evaluate(Evaluator rows)
    {
        if (rows.Evaluate(Operand) is not NumericChunk numbers)
        {
            return new NullChunk(rows.Segment.RowCount);
        }

        var values = Widening.As<double>(numbers, rows.Scratch);
        var result = rows.Scratch.Take<double>(values.Length);
        var rounded = result.Span;
        (double up, double down) = Decimals < 0 ? (1.0, Scale) : (Scale, 1.0);
        for (int row = 0; row < values.Length; row++)
        {
            // A number too large to scale has no such decimals. Adding zero drops the sign of a zero.
            double scaled = values[row] * up / down;
            rounded[row] =
                Math.Abs(scaled) < 1L << 52 ? (Math.Round(scaled, MidpointRounding.AwayFromZero) * down / up) + 0.0 : values[row];
        }

        return NumericChunks.Wrap<double>(result, numbers.Validity);
    }

    public override string Describe() => FormattableString.Invariant($"round({Operand}, {Decimals})");
}
