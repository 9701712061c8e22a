using System.Numerics;
using JsonEngine.Columns;
using JsonEngine.Querying.Plan;
using JsonEngine.Simd;

namespace JsonEngine.Querying.Kernels;

/// <summary>
/// A comparison with a constant, as the closed range of values that pass it. One kernel then serves every operator,
/// runs in the chunk's own narrow type, and is not run at all when the chunk's bounds decide.
/// </summary>
internal readonly record struct ValueRange(long Low, long High, double FloatingLow, double FloatingHigh)
{
    private const double LargestExactInteger = 1L << 53;

    public static ValueRange Only(long value) => new(value, value, value, value);

    /// <summary>Null where only converting each integer to a double gives C#'s answer: beyond 2^53, and for NaN.</summary>
    public static ValueRange? Of(Comparison comparison)
    {
        if (comparison.Right is not Literal constant || constant.Type.IsText())
        {
            return null;
        }

        if (!comparison.IsFloating)
        {
            return Of(comparison.Kind, (long)constant.Value!);
        }

        double value = constant.AsDouble();
        var (low, high) = comparison.Kind switch
        {
            ComparisonKind.Equal => (value, value),
            ComparisonKind.Less => (double.NegativeInfinity, Math.BitDecrement(value)),
            ComparisonKind.LessOrEqual => (double.NegativeInfinity, value),
            ComparisonKind.Greater => (Math.BitIncrement(value), double.PositiveInfinity),
            _ => (value, double.PositiveInfinity),
        };
        return Math.Abs(value) < LargestExactInteger || (value, comparison.Kind) is (double.MaxValue, ComparisonKind.LessOrEqual)
            or (double.MinValue, ComparisonKind.GreaterOrEqual)
            ? new ValueRange(long.CreateSaturating(Math.Ceiling(low)), long.CreateSaturating(Math.Floor(high)), low, high)
            : null;
    }

    public bool Excludes(NumericChunk chunk)
    {
        var test = new Test(this, [], VectorWidth.Scalar);
        chunk.Accept(ref test);
        return test.Excluded;
    }

    public void Narrow(Span<ulong> mask, NumericChunk chunk, VectorWidth width)
    {
        Masks.KeepPresent(mask, chunk);
        var test = new Test(this, mask, width);
        chunk.Accept(ref test);
    }

    private static ValueRange Of(ComparisonKind kind, long value) => kind switch
    {
        ComparisonKind.Equal => Only(value),
        ComparisonKind.Less when value > long.MinValue => new(long.MinValue, value - 1, 0, 0),
        ComparisonKind.LessOrEqual => new(long.MinValue, value, 0, 0),
        ComparisonKind.Greater when value < long.MaxValue => new(value + 1, long.MaxValue, 0, 0),
        ComparisonKind.GreaterOrEqual => new(value, long.MaxValue, 0, 0),
        _ => new(1, 0, 0, 0),
    };

    private ref struct Test(ValueRange range, Span<ulong> mask, VectorWidth width) : INumericVisitor
    {
        private readonly Span<ulong> _mask = mask;

        public bool Excluded { get; private set; }

        public void Visit<T>(NumericChunk<T> chunk)
            where T : unmanaged, INumber<T>, IMinMaxValue<T>
        {
            // A chunk that holds NaN has NaN for bounds, which decide nothing.
            bool isFloating = typeof(T) == typeof(double);
            Excluded = isFloating
                ? range.FloatingLow > double.CreateTruncating(chunk.Max) || range.FloatingHigh < double.CreateTruncating(chunk.Min)
                : range.Low > range.High || range.Low > long.CreateTruncating(chunk.Max) || range.High < long.CreateTruncating(chunk.Min);
            T low = isFloating ? T.CreateSaturating(range.FloatingLow) : T.CreateSaturating(range.Low);
            T high = isFloating ? T.CreateSaturating(range.FloatingHigh) : T.CreateSaturating(range.High);
            if (Excluded)
            {
                _mask.Clear();
            }
            else if (!_mask.IsEmpty && !(low <= chunk.Min && high >= chunk.Max))
            {
                CompareKernels.KeepBetween(chunk.Values.Span, low, high, _mask, width);
            }
        }
    }
}
