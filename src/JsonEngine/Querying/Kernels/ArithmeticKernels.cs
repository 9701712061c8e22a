using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using JsonEngine.Columns;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Kernels;

internal static class ArithmeticKernels
{
    public static NumericChunk Calculate<T>(ArithmeticKind kind, NumericChunk left, NumericChunk right, Scratch scratch)
        where T : unmanaged, INumber<T>, IMinMaxValue<T>
    {
        var validity = scratch.AllRows(left.Length);
        Masks.KeepPresent(validity.Span, left);
        Masks.KeepPresent(validity.Span, right);

        ReadOnlySpan<T> a = Widening.As<T>(left, scratch), b = Widening.As<T>(right, scratch);
        var result = scratch.Take<T>(left.Length);
        switch (kind)
        {
            case ArithmeticKind.Add:
                TensorPrimitives.Add(a, b, result.Span);
                break;
            case ArithmeticKind.Subtract:
                TensorPrimitives.Subtract(a, b, result.Span);
                break;
            case ArithmeticKind.Multiply:
                TensorPrimitives.Multiply(a, b, result.Span);
                break;
            case ArithmeticKind.Divide when typeof(T) == typeof(double):
                TensorPrimitives.Divide(a, b, result.Span);
                break;
            default:
                Divide(a, b, kind == ArithmeticKind.Remainder, result.Span, validity.Span);
                break;
        }

        bool hasNulls = Bits.Count(validity.Span) < left.Length;
        if (hasNulls)
        {
            ZeroMissing(result.Span, validity.Span);
        }

        return NumericChunks.Wrap<T>(result, hasNulls ? validity : default);
    }

    /// <summary>Rounds times down. Logs are mostly in order, so one division serves a whole run of rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static NumericChunk Bucket(NumericChunk times, long width, Scratch scratch)
    {
        var ticks = Widening.As<long>(times, scratch);
        var result = scratch.Take<long>(times.Length);
        var starts = result.Span;
        long min = long.MaxValue, max = 0;
        for (int row = 0; row < ticks.Length;)
        {
            long offset = (ticks[row] - DateTime.UnixEpoch.Ticks) % width;
            long last = ticks[row] - (offset < 0 ? offset + width : offset) + width - 1, start = Math.Max(last + 1 - width, 0);
            (min, max) = (Math.Min(min, start), Math.Max(max, start));
            starts[row++] = start;
            if (row < ticks.Length && ticks[row] >= start && ticks[row] <= last)
            {
                int run = ticks[row..].IndexOfAnyExceptInRange(start, last) is >= 0 and var other ? other : ticks.Length - row;
                starts.Slice(row, run).Fill(start);
                row += run;
            }
        }

        return new NumericChunk<long>(result, times.Validity, min, max);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static NumericChunk ToTimes(NumericChunk epochs, Scratch scratch)
    {
        var numbers = Widening.As<double>(epochs, scratch);
        var result = scratch.Take<long>(epochs.Length);
        var validity = scratch.AllRows(epochs.Length);
        Span<long> ticks = result.Span;
        Span<ulong> present = validity.Span;
        Masks.KeepPresent(present, epochs);
        for (int row = 0; row < ticks.Length; row++)
        {
            long? time = Bits.Get(present, row) ? EpochTime.TicksOf(numbers[row]) : null;
            ticks[row] = time.GetValueOrDefault();
            present[row >> 6] &= ~((time.HasValue ? 0UL : 1UL) << row);
        }

        return NumericChunks.Wrap<long>(result, Bits.Count(present) < ticks.Length ? validity : default);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Divide<T>(ReadOnlySpan<T> a, ReadOnlySpan<T> b, bool remainder, Span<T> result, Span<ulong> validity)
        where T : unmanaged, INumber<T>
    {
        for (int row = 0; row < result.Length; row++)
        {
            if (typeof(T) == typeof(long) && T.IsZero(b[row]))
            {
                Bits.Clear(validity, row);
            }
            else if (typeof(T) == typeof(long) && b[row] == -T.One)
            {
                // The processor traps on the smallest integer divided by -1.
                result[row] = remainder ? T.Zero : -a[row];
            }
            else
            {
                result[row] = remainder ? a[row] % b[row] : a[row] / b[row];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ZeroMissing<T>(Span<T> values, ReadOnlySpan<ulong> validity)
        where T : unmanaged
    {
        for (int row = 0; row < values.Length; row++)
        {
            values[row] = Bits.Get(validity, row) ? values[row] : default;
        }
    }
}
