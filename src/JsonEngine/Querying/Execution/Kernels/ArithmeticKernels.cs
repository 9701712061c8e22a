using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using JsonEngine.Columns;
using JsonEngine.Loading;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Kernels;

internal static class ArithmeticKernels
{
    /// <summary>The quotients or remainders of integers, missing where the divisor is zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static NumericChunk Divide(NumericChunk left, NumericChunk right, bool remainder, Scratch scratch)
    {
        var validity = scratch.AllRows(left.Length);
        var present = validity.Span;
        Masks.KeepPresent(present, left);
        Masks.KeepPresent(present, right);

        ReadOnlySpan<long> a = Widening.As<long>(left, scratch), b = Widening.As<long>(right, scratch);
        var result = scratch.Take<long>(left.Length);
        var values = result.Span;
        for (int row = 0; row < values.Length; row++)
        {
            // The processor traps on the smallest integer divided by -1.
            if (b[row] is 0 or -1)
            {
                values[row] = remainder ? 0 : a[row] * b[row];
                present[row >> 6] &= ~((b[row] == 0 ? 1UL : 0) << row);
            }
            else
            {
                values[row] = remainder ? a[row] % b[row] : a[row] / b[row];
            }
        }

        return NumericChunks.Wrap<long>(result, Bits.Count(present) < left.Length ? validity : default);
    }

    /// <summary>Divides by a constant with a multiplication, or a run of rows at a time. Null unless both sides are positive.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static NumericChunk? TryDivide(NumericChunk left, long divisor, bool remainder, Scratch scratch)
    {
        if (divisor < 1 || WholeRange.Of(left) is not { Min: >= 0 } range)
        {
            return null;
        }

        if (divisor > int.MaxValue || range.Max > int.MaxValue)
        {
            return DivideRuns(left, divisor, remainder, range, scratch);
        }

        // The reciprocal is rounded up by less than 2^-31 of itself, which is too little to change the floor of a quotient.
        int shift = 31 + (divisor == 1 ? 0 : BitOperations.Log2((uint)divisor - 1) + 1), by = (int)divisor;
        ulong reciprocal = ((1UL << shift) / (ulong)divisor) + 1;
        var dividends = Widening.As<int>(left, scratch);
        var result = scratch.Take<int>(left.Length);
        var values = result.Span[..dividends.Length];
        for (int row = 0; row < dividends.Length; row++)
        {
            int quotient = (int)((uint)dividends[row] * reciprocal >> shift);
            values[row] = remainder ? dividends[row] - (quotient * by) : quotient;
        }

        var (min, max) = remainder ? (0, Math.Min(range.Max, by - 1)) : (range.Min / by, range.Max / by);
        return new NumericChunk<int>(result, left.Validity, (int)min, (int)max);
    }

    /// <summary>A byte a row: 1 where its bit is set, and otherwise 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static NumericChunk Flags(ReadOnlySpan<ulong> mask, int rows, Scratch scratch)
    {
        const ulong EachByte = 0x0101010101010101;
        var flags = scratch.Take<byte>(mask.Length * 64);
        var eights = MemoryMarshal.Cast<byte, ulong>(flags.Span);
        var bytes = MemoryMarshal.AsBytes(mask);
        for (int i = 0; i < bytes.Length; i++)
        {
            // Each byte keeps one bit of its copy, and adding 127 carries that bit to the top.
            eights[i] = ((bytes[i] * EachByte & 0x8040201008040201) + (0x7F * EachByte)) >> 7 & EachByte;
        }

        return new NumericChunk<byte>(flags[..rows], default, 0, 1);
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
        // A double would round nanoseconds.
        var wholes = epochs is NumericChunk<long> wide ? wide.Values.Span : [];
        var numbers = wholes.IsEmpty ? Widening.As<double>(epochs, scratch) : [];
        var result = scratch.Take<long>(epochs.Length);
        var validity = scratch.AllRows(epochs.Length);
        Span<long> ticks = result.Span;
        Span<ulong> present = validity.Span;
        Masks.KeepPresent(present, epochs);
        for (int row = 0; row < ticks.Length; row++)
        {
            long? time = !Bits.Get(present, row) ? null
                : wholes.IsEmpty ? EpochTime.TicksOf(numbers[row])
                : TimeText.TicksOfEpoch(wholes[row]);
            ticks[row] = time.GetValueOrDefault();
            present[row >> 6] &= ~((time.HasValue ? 0UL : 1UL) << row);
        }

        return NumericChunks.Wrap<long>(result, Bits.Count(present) < ticks.Length ? validity : default);
    }

    // Numbers this large are mostly times, whose quotients stay the same for many rows.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static NumericChunk<long> DivideRuns(NumericChunk left, long divisor, bool remainder, WholeRange range, Scratch scratch)
    {
        var dividends = Widening.As<long>(left, scratch);
        var result = scratch.Take<long>(left.Length);
        var values = result.Span[..dividends.Length];
        long quotient = 0, start = 0;
        for (int row = 0; row < dividends.Length; row++)
        {
            if ((ulong)(dividends[row] - start) >= (ulong)divisor)
            {
                start = (quotient = dividends[row] / divisor) * divisor;
            }

            values[row] = remainder ? dividends[row] - start : quotient;
        }

        return remainder
            ? new(result, left.Validity, 0, Math.Min(range.Max, divisor - 1))
            : new(result, left.Validity, range.Min / divisor, range.Max / divisor);
    }

    public static void ZeroMissing<T>(Span<T> values, ReadOnlySpan<ulong> validity)
        where T : unmanaged => FillMissing(values, validity, default);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void FillMissing<T>(Span<T> values, ReadOnlySpan<ulong> validity, T filler)
        where T : unmanaged
    {
        for (int word = 0; word < validity.Length; word++)
        {
            var next = values.Slice(word << 6, Math.Min(64, values.Length - (word << 6)));
            for (ulong missing = ~validity[word] & (ulong.MaxValue >> (64 - next.Length)); missing != 0; missing &= missing - 1)
            {
                next[BitOperations.TrailingZeroCount(missing)] = filler;
            }
        }
    }
}
