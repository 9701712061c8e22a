using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using JsonEngine.Columns;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;
using JsonEngine.Simd;

namespace JsonEngine.Querying.Lambdas;

/// <summary>Numbers the combinations of values that a lambda reads in a segment, so that it is called once for each.</summary>
internal static class Combinations
{
    /// <summary>Gives each row a number below the count that it returns. Returns 0 if that would be too many.</summary>
    public static int Number(Evaluator rows, IReadOnlyList<ColumnRead> reads, Span<int> numbers, long most)
    {
        if (AtLeast(rows, reads) > most)
        {
            return 0;
        }

        long count = 1;
        numbers.Clear();
        foreach (var read in reads)
        {
            var chunk = rows.Evaluate(read.Key);
            var digits = new Digits(numbers, (int)count, most / count, read.Key is TimeBucket bucket ? bucket.Ticks : 1);
            switch (chunk)
            {
                case NumericChunk values:
                    values.Accept(ref digits);
                    break;
                case TextChunk { Codes: { } codes, Embedded.IsEmpty: true }:
                    codes.Accept(ref digits);
                    break;
                case ListChunk lists:
                    ListKernels.TryNumber(lists, rows.Scratch)?.Accept(ref digits);
                    break;
                case ObjectChunk:
                    digits.MarkMissing(chunk, radix: 1);
                    break;
                case NullChunk:
                    continue;
            }

            if (digits.Radix == 0)
            {
                return 0;
            }

            count *= digits.Radix;
        }

        return (int)count;
    }

    /// <summary>How many numbers it would take, as far as the bounds of plain columns tell with no pass over their rows.</summary>
    public static double AtLeast(Evaluator rows, IReadOnlyList<ColumnRead> reads) =>
        reads.Aggregate(1.0, (count, read) => count * LeastValuesOf(read, rows));

    private static double LeastValuesOf(ColumnRead read, Evaluator rows) => (read.Key is ColumnRef ? rows.Evaluate(read.Key) : null) switch
    {
        NumericChunk numbers => WholeRange.Of(numbers)?.Span + 1.0 ?? double.PositiveInfinity,
        TextChunk { Codes: { } codes } => WholeRange.Of(codes)!.Value.Span + 1.0,
        _ => 1,
    };

    /// <summary>Adds one column's digit, times a weight, to each row's number. The last digit stands for a missing value.</summary>
    private ref struct Digits(Span<int> numbers, int weight, long mostDigits, long step) : INumericVisitor
    {
        private readonly Span<int> _numbers = numbers;

        public int Radix { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Visit<T>(NumericChunk<T> chunk)
            where T : unmanaged, INumber<T>, IMinMaxValue<T>
        {
            if (typeof(T) == typeof(double)
                || ((Int128.CreateTruncating(chunk.Max) - Int128.CreateTruncating(chunk.Min)) / step) + 3 > mostDigits)
            {
                return;
            }

            // The first bucket of the calendar is cut short, so rounding up keeps it apart from the second.
            long least = long.CreateTruncating(chunk.Min), greatest = long.CreateTruncating(chunk.Max);
            int radix = (int)((greatest - least + step - 1) / step) + 1;
            var values = chunk.Values.Span;
            var numbers = _numbers[..values.Length];
            if (step == 1 && least == 0)
            {
                Span<int> block = stackalloc int[512];
                for (int start = 0; start < values.Length; start += block.Length)
                {
                    block = block[..Math.Min(block.Length, values.Length - start)];
                    WideCopy.Copy(values.Slice(start, block.Length), block);
                    TensorPrimitives.MultiplyAdd(block, weight, numbers.Slice(start, block.Length), numbers.Slice(start, block.Length));
                }
            }
            else
            {
                var validity = chunk.Validity.Span;
                long previous = least;
                for (int row = 0, digit = 0; row < values.Length; row++)
                {
                    long value = validity.IsEmpty || Bits.Get(validity, row) ? long.CreateTruncating(values[row]) : least;
                    if (step == 1)
                    {
                        digit = (int)(value - least);
                    }
                    else if (value != previous)
                    {
                        (previous, digit) = (value, (int)((value - least + step - 1) / step));
                    }

                    numbers[row] += digit * weight;
                }
            }

            MarkMissing(chunk, radix);
        }

        /// <summary>The digit of a missing value is 0 so far.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void MarkMissing(Chunk chunk, int radix)
        {
            Radix = radix + (chunk.HasNulls ? 1 : 0);
            var validity = chunk.Validity.Span;
            for (int word = 0; word < validity.Length; word++)
            {
                for (ulong missing = ~validity[word]; missing != 0; missing &= missing - 1)
                {
                    if ((word << 6) + BitOperations.TrailingZeroCount(missing) is var row && row < _numbers.Length)
                    {
                        _numbers[row] += radix * weight;
                    }
                }
            }
        }
    }
}
