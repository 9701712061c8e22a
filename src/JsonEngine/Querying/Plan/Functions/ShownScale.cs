using System.Runtime.CompilerServices;
using JsonEngine.Columns;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Functions;

/// <summary>How many decimal places are left of digits with a scale, once the zeros at their end are gone.</summary>
internal sealed record ShownScale(Expr Digits, int Scale) : Function(ColumnType.Integer)
{
    public override IEnumerable<Expr> Operands => [Digits];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Chunk Evaluate(Evaluator rows)
    {
        if (rows.Evaluate(Digits) is not NumericChunk values)
        {
            return new NullChunk(rows.Segment.RowCount);
        }

        var all = Widening.As<long>(values, rows.Scratch);
        var result = rows.Scratch.Take<int>(all.Length);
        var scales = result.Span[..all.Length];
        for (int row = 0; row < all.Length; row++)
        {
            // One or two zeros are too common to branch on.
            ulong digits = (ulong)(all[row] < 0 ? -all[row] : all[row]), tens = digits / 10, hundreds = digits / 100;
            int scale = Scale - (tens * 10 == digits ? 1 : 0) - (hundreds * 100 == digits ? 1 : 0);
            for (digits = digits % 1000 == 0 ? hundreds : 1; digits % 10 == 0 && scale > 0; digits /= 10)
            {
                scale--;
            }

            scales[row] = Math.Max(scale, 0);
        }

        return new NumericChunk<int>(result, values.Validity, 0, Scale);
    }

    public override string Describe() => $"scale({Digits})";
}
