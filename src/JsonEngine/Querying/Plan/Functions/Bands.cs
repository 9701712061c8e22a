using System.Numerics;
using System.Runtime.CompilerServices;
using JsonEngine.Columns;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Functions;

/// <summary>
/// Where a number lies among ascending limits: 0 below the first, 1 on it, 2 between it and the next, and so on; last comes NaN.
/// A lambda that only compares the number with those limits gives one answer for a whole band.
/// </summary>
internal sealed record Bands(ColumnRef Operand, double[] Limits) : Function(ColumnType.Integer)
{
    private const int MostLimits = 100;

    public override IEnumerable<Expr> Operands => [Operand];

    private byte NotANumber => (byte)((2 * Limits.Length) + 1);

    /// <summary>Null for limits that are too many, or too large to be compared exactly as doubles.</summary>
    public static Bands? TryCreate(ColumnRef operand, IEnumerable<double> limits) =>
        limits.Distinct().Order().ToArray() is { Length: <= MostLimits } sorted && sorted.All(limit => Math.Abs(limit) < 1L << 52)
            ? new(operand, sorted)
            : null;

    public override Chunk Evaluate(Evaluator rows)
    {
        if (rows.Evaluate(Operand) is not NumericChunk numbers)
        {
            return new NullChunk(rows.Segment.RowCount);
        }

        var bands = rows.Scratch.Take<byte>(numbers.Length);
        if (Limits.Length == 0)
        {
            bands.Span.Clear();
        }
        else
        {
            Locate(Widening.As<double>(numbers, rows.Scratch), numbers.Validity.Span, bands.Span);
        }

        return new NumericChunk<byte>(bands, numbers.Validity, 0, NotANumber);
    }

    /// <summary>For each of these bands, a value of the column that lies in it.</summary>
    public Chunk Examples(Chunk bands)
    {
        var examples = new ChunkBuilder(Operand.Type);
        for (int row = 0; row < bands.Length; row++)
        {
            double? example = bands.IsNull(row) ? null : ExampleOf((int)((NumericChunk)bands).GetInt64(row));
            if (Operand.Type == ColumnType.Number)
            {
                examples.Add(example);
            }
            else
            {
                examples.Add((long?)example);
            }
        }

        return examples.Build();
    }

    public override string Describe() =>
        FormattableString.Invariant($"band({Operand}{string.Concat(Limits.Select(limit => FormattableString.Invariant($", {limit}")))})");

    private double ExampleOf(int band) => Limits.Length == 0 ? 0
        : band == NotANumber ? double.NaN
        : band == 0 ? Math.Floor(Limits[0]) - 1
        : band % 2 == 1 ? Limits[band / 2]
        : Operand.Type == ColumnType.Number ? Math.BitIncrement(Limits[(band / 2) - 1])
        : Math.Floor(Limits[(band / 2) - 1]) + 1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Locate(ReadOnlySpan<double> values, ReadOnlySpan<ulong> validity, Span<byte> bands)
    {
        int row = 0;
        for (; row + Vector<double>.Count <= values.Length; row += Vector<double>.Count)
        {
            var some = new Vector<double>(values[row..]);
            var passed = Vector<long>.Zero;
            foreach (double limit in Limits)
            {
                passed -= Vector.GreaterThanOrEqual(some, new(limit)) + Vector.GreaterThan(some, new(limit));
            }

            passed = Vector.ConditionalSelect(Vector.Equals(some, some), passed, new Vector<long>(NotANumber));
            for (int lane = 0; lane < Vector<double>.Count; lane++)
            {
                bands[row + lane] = (byte)passed[lane];
            }
        }

        for (; row < values.Length; row++)
        {
            int place = Array.BinarySearch(Limits, values[row]);
            bands[row] = double.IsNaN(values[row]) ? NotANumber : (byte)(place < 0 ? 2 * ~place : (2 * place) + 1);
        }

        for (int word = 0; word < validity.Length; word++)
        {
            for (ulong missing = ~validity[word]; missing != 0; missing &= missing - 1)
            {
                if ((word << 6) + BitOperations.TrailingZeroCount(missing) is var at && at < bands.Length)
                {
                    bands[at] = 0;
                }
            }
        }
    }
}
