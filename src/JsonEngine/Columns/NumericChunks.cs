using System.Numerics;
using System.Numerics.Tensors;

namespace JsonEngine.Columns;

/// <summary>Makes numeric chunks: finds the bounds and picks the narrowest storage.</summary>
internal static class NumericChunks
{
    /// <summary>Copies whole numbers, which are zero where missing, into the narrowest type that holds them.</summary>
    public static NumericChunk Narrow<T>(ReadOnlySpan<T> values, ReadOnlyMemory<ulong> validity)
        where T : unmanaged, INumber<T>, IMinMaxValue<T>
    {
        var (low, high) = Bounds(values, validity.Span);
        long min = long.CreateTruncating(low), max = long.CreateTruncating(high);
        return (min, max) switch
        {
            ( >= 0, <= byte.MaxValue) => Copy<T, byte>(values, validity, min, max),
            ( >= 0, <= ushort.MaxValue) => Copy<T, ushort>(values, validity, min, max),
            ( >= int.MinValue, <= int.MaxValue) => Copy<T, int>(values, validity, min, max),
            _ => Copy<T, long>(values, validity, min, max),
        };
    }

    /// <summary>Takes values, which are zero where missing, as they are.</summary>
    public static NumericChunk<T> Wrap<T>(ReadOnlyMemory<T> values, ReadOnlyMemory<ulong> validity)
        where T : unmanaged, INumber<T>, IMinMaxValue<T>
    {
        var (min, max) = Bounds(values.Span, validity.Span);
        return new NumericChunk<T>(values, validity, min, max);
    }

    private static NumericChunk<TTo> Copy<TFrom, TTo>(ReadOnlySpan<TFrom> values, ReadOnlyMemory<ulong> validity, long min, long max)
        where TFrom : unmanaged, INumber<TFrom>
        where TTo : unmanaged, INumber<TTo>, IMinMaxValue<TTo>
    {
        var copy = GC.AllocateUninitializedArray<TTo>(values.Length);
        TensorPrimitives.ConvertTruncating<TFrom, TTo>(values, copy);
        return new NumericChunk<TTo>(copy, validity, TTo.CreateTruncating(min), TTo.CreateTruncating(max));
    }

    private static (T Min, T Max) Bounds<T>(ReadOnlySpan<T> values, ReadOnlySpan<ulong> validity)
        where T : unmanaged, INumber<T>, IMinMaxValue<T>
    {
        if (validity.IsEmpty)
        {
            return values.IsEmpty ? default : (TensorPrimitives.Min(values), TensorPrimitives.Max(values));
        }

        // The zeros of missing values are left out, or a column of times could never be skipped by its range.
        T min = T.MaxValue, max = T.MinValue;
        for (int word = 0; word < validity.Length; word++)
        {
            for (ulong bits = validity[word]; bits != 0; bits &= bits - 1)
            {
                T value = values[(word << 6) + BitOperations.TrailingZeroCount(bits)];
                (min, max) = (T.Min(min, value), T.Max(max, value));
            }
        }

        return min > max ? default : (min, max);
    }
}
