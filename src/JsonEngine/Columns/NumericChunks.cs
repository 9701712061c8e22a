using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace JsonEngine.Columns;

/// <summary>Makes numeric chunks: finds the bounds and picks the narrowest storage.</summary>
internal static class NumericChunks
{
    /// <summary>Copies whole numbers, which are zero where missing, into the narrowest type that holds them.</summary>
    public static NumericChunk Narrow<T>(ReadOnlySpan<T> values, ReadOnlyMemory<ulong> validity, ChunkMemory? memory = null)
        where T : unmanaged, INumber<T>, IMinMaxValue<T>
    {
        var (low, high) = Bounds(values, validity.Span);
        long min = long.CreateTruncating(low), max = long.CreateTruncating(high);
        return (min, max) switch
        {
            ( >= 0, <= byte.MaxValue) => Copy<T, byte>(values, validity, min, max, memory),
            ( >= 0, <= ushort.MaxValue) => Copy<T, ushort>(values, validity, min, max, memory),
            ( >= int.MinValue, <= int.MaxValue) => Copy<T, int>(values, validity, min, max, memory),
            _ => Copy<T, long>(values, validity, min, max, memory),
        };
    }

    /// <summary>Takes values, which are zero where missing, as they are.</summary>
    public static NumericChunk<T> Wrap<T>(ReadOnlyMemory<T> values, ReadOnlyMemory<ulong> validity)
        where T : unmanaged, INumber<T>, IMinMaxValue<T>
    {
        var (min, max) = Bounds(values.Span, validity.Span);
        return new NumericChunk<T>(values, validity, min, max);
    }

    private static NumericChunk<TTo> Copy<TFrom, TTo>(
        ReadOnlySpan<TFrom> values, ReadOnlyMemory<ulong> validity, long min, long max, ChunkMemory? memory)
        where TFrom : unmanaged, INumber<TFrom>
        where TTo : unmanaged, INumber<TTo>, IMinMaxValue<TTo>
    {
        var copy = (memory ?? ChunkMemory.Separate).Allocate<TTo>(values.Length);
        if (typeof(TFrom) == typeof(long))
        {
            Truncate<TTo>(MemoryMarshal.Cast<TFrom, long>(values), copy.Span);
        }
        else
        {
            TensorPrimitives.ConvertTruncating<TFrom, TTo>(values, copy.Span);
        }

        return new NumericChunk<TTo>(copy, validity, TTo.CreateTruncating(min), TTo.CreateTruncating(max));
    }

    // Every loaded value passes through here, and TensorPrimitives has no vector path from 64 bits to 16 or 8.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Truncate<T>(ReadOnlySpan<long> values, Span<T> narrow)
        where T : unmanaged, INumber<T>
    {
        var from = MemoryMarshal.Cast<long, Vector<long>>(values);
        var to = MemoryMarshal.Cast<T, Vector<T>>(narrow);
        for (int index = 0; index < to.Length; index++)
        {
            to[index] = Unsafe.SizeOf<T>() switch
            {
                8 => from[index].As<long, T>(),
                4 => Ints(from, index).As<int, T>(),
                2 => Shorts(from, index).As<short, T>(),
                _ => Vector.Narrow(Shorts(from, index * 2), Shorts(from, index * 2 + 1)).As<sbyte, T>(),
            };
        }

        for (int index = to.Length * Vector<T>.Count; index < narrow.Length; index++)
        {
            narrow[index] = T.CreateTruncating(values[index]);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector<int> Ints(ReadOnlySpan<Vector<long>> from, int index) => Vector.Narrow(from[index * 2], from[index * 2 + 1]);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector<short> Shorts(ReadOnlySpan<Vector<long>> from, int index) =>
            Vector.Narrow(Ints(from, index * 2), Ints(from, index * 2 + 1));
    }

    // The zeros of missing values are left out, or a column of times could never be skipped by its range.
    // Counting zeros tells whether any of them is a value, without a look at single bits of the validity.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (T Min, T Max) Bounds<T>(ReadOnlySpan<T> values, ReadOnlySpan<ulong> validity)
        where T : unmanaged, INumber<T>, IMinMaxValue<T>
    {
        Vector<T> highest = new(T.MaxValue), lowest = new(T.MinValue), lows = highest, highs = lowest;
        var vectors = MemoryMarshal.Cast<T, Vector<T>>(values);
        bool hasNulls = !validity.IsEmpty;
        foreach (var vector in vectors)
        {
            var skip = hasNulls ? Vector.Equals(vector, Vector<T>.Zero) : Vector<T>.Zero;
            lows = Vector.Min(lows, Vector.ConditionalSelect(skip, highest, vector));
            highs = Vector.Max(highs, Vector.ConditionalSelect(skip, lowest, vector));
        }

        T min = T.MaxValue, max = T.MinValue;
        for (int lane = 0; lane < Vector<T>.Count; lane++)
        {
            (min, max) = (T.Min(min, lows[lane]), T.Max(max, highs[lane]));
        }

        foreach (T value in values[(vectors.Length * Vector<T>.Count)..])
        {
            (min, max) = hasNulls && T.IsZero(value) ? (min, max) : (T.Min(min, value), T.Max(max, value));
        }

        bool hasZeroValue = hasNulls && values.Count(T.Zero) > values.Length - Bits.Count(validity);
        return min > max ? default : hasZeroValue ? (T.Min(min, T.Zero), T.Max(max, T.Zero)) : (min, max);
    }
}
