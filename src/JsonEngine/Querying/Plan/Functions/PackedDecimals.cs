using System.Runtime.CompilerServices;
using JsonEngine.Columns;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Functions;

/// <summary>
/// Decimals, to be summed. Each is one word: its digits, the scale that C# shows it with, and the scale of those digits, which may be
/// greater.
/// </summary>
internal sealed record PackedDecimals(Expr Words) : Function(ColumnType.Integer)
{
    public const int MostScale = 18, ScaleBits = 5, DigitsShift = 2 * ScaleBits, ScaleMask = (1 << ScaleBits) - 1;

    /// <summary>The word of a value with too many digits. No sum is given where there is one.</summary>
    public const long TooLong = ScaleMask;

    private const long MostDigits = long.MaxValue >> DigitsShift;

    public override IEnumerable<Expr> Operands => [Words];

    public static ReadOnlySpan<long> PowersOfTen =>
    [
        1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000, 1_000_000_000, 10_000_000_000, 100_000_000_000,
        1_000_000_000_000, 10_000_000_000_000, 100_000_000_000_000, 1_000_000_000_000_000, 10_000_000_000_000_000,
        100_000_000_000_000_000, 1_000_000_000_000_000_000,
    ];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Pack(decimal value)
    {
        Span<int> parts = [0, 0, 0, 0];
        decimal.GetBits(value, parts);
        long digits = ((long)parts[1] << 32) | (uint)parts[0], scale = value.Scale;
        return parts[2] != 0 || (ulong)digits > MostDigits || scale > MostScale
            ? TooLong
            : ((parts[3] < 0 ? -digits : digits) << DigitsShift) | (scale << ScaleBits) | scale;
    }

    /// <summary>Of digits that all have one scale.</summary>
    public static PackedDecimals Of(Expr digits, int scale, Expr shown) => new(new Packing(digits, scale, shown));

    public override Chunk Evaluate(Evaluator rows) => rows.Evaluate(Words);

    public override string Describe() => $"{Words}";

    private sealed record Packing(Expr Digits, int Scale, Expr Shown) : Function(ColumnType.Integer)
    {
        public override IEnumerable<Expr> Operands => [Digits, Shown];

        // Digits that may have wrapped around have no bounds.
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override Chunk Evaluate(Evaluator rows)
        {
            if (rows.Evaluate(Digits) is not NumericChunk values || rows.Evaluate(Shown) is not NumericChunk scales)
            {
                return new NullChunk(rows.Segment.RowCount);
            }

            var result = rows.Scratch.Take<long>(values.Length);
            var words = result.Span;
            if (WholeRange.Of(values)!.Value.IsWithin(MostDigits))
            {
                Widening.Copy(values, 0, words);
                var shown = Widening.As<int>(scales, rows.Scratch)[..words.Length];
                for (int row = 0, scale = Scale; row < words.Length; row++)
                {
                    words[row] = (words[row] << DigitsShift) | (uint)((shown[row] << ScaleBits) | scale);
                }
            }
            else
            {
                words.Fill(TooLong);
            }

            return new NumericChunk<long>(result, values.Validity, long.MinValue, long.MaxValue);
        }

        public override string Describe() => FormattableString.Invariant($"decimal({Digits}, {Scale})");
    }
}
