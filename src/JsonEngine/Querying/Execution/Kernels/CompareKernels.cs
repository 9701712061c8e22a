using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using JsonEngine.Querying.Plan;
using JsonEngine.Simd;

namespace JsonEngine.Querying.Kernels;

/// <summary>
/// Narrows a mask by comparing values, 64 rows a step, passing over steps with no row in play.
/// The scalar loops finish the last rows, and are the reference that the vector loops are tested against.
/// </summary>
internal static class CompareKernels
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void KeepBetween<T>(ReadOnlySpan<T> values, T low, T high, Span<ulong> mask, VectorWidth width)
        where T : unmanaged, INumber<T>
    {
        int done = width switch
        {
            VectorWidth.Bits512 => KeepBetween<Simd512<T>, Vector512<T>, T>(values, low, high, mask),
            VectorWidth.Bits256 => KeepBetween<Simd256<T>, Vector256<T>, T>(values, low, high, mask),
            VectorWidth.Bits128 => KeepBetween<Simd128<T>, Vector128<T>, T>(values, low, high, mask),
            _ => 0,
        };
        for (int row = done; row < values.Length; row++)
        {
            mask[row >> 6] &= ~((values[row] >= low && values[row] <= high ? 0UL : 1UL) << row);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void KeepWhere<T>(ReadOnlySpan<T> left, ComparisonKind kind, ReadOnlySpan<T> right, Span<ulong> mask, VectorWidth width)
        where T : unmanaged, INumber<T>
    {
        if (kind is ComparisonKind.Greater or ComparisonKind.GreaterOrEqual)
        {
            KeepWhere(right, kind == ComparisonKind.Greater ? ComparisonKind.Less : ComparisonKind.LessOrEqual, left, mask, width);
            return;
        }

        right = right[..left.Length];
        int done = width switch
        {
            VectorWidth.Bits512 => KeepWhere<Simd512<T>, Vector512<T>, T>(left, kind, right, mask),
            VectorWidth.Bits256 => KeepWhere<Simd256<T>, Vector256<T>, T>(left, kind, right, mask),
            VectorWidth.Bits128 => KeepWhere<Simd128<T>, Vector128<T>, T>(left, kind, right, mask),
            _ => 0,
        };
        for (int row = done; row < left.Length; row++)
        {
            bool holds = kind == ComparisonKind.Equal ? left[row] == right[row]
                : kind == ComparisonKind.Less ? left[row] < right[row]
                : left[row] <= right[row];
            mask[row >> 6] &= ~((holds ? 0UL : 1UL) << row);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int KeepBetween<TSimd, TVector, T>(ReadOnlySpan<T> values, T low, T high, Span<ulong> mask)
        where TSimd : ISimd<TVector, T>
        where TVector : struct
        where T : unmanaged
    {
        TVector lows = TSimd.Create(low), highs = TSimd.Create(high);
        int words = values.Length >> 6;
        for (int word = 0; word < words; word++)
        {
            if (mask[word] != 0)
            {
                ulong hits = 0;
                for (int lane = 0; lane < 64; lane += TSimd.Count)
                {
                    var vector = TSimd.Load(in Unchecked.At(values, (word << 6) + lane, TSimd.Count), 0);
                    hits |= (TSimd.LessOrEqual(lows, vector) & TSimd.LessOrEqual(vector, highs)) << lane;
                }

                mask[word] &= hits;
            }
        }

        return words << 6;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int KeepWhere<TSimd, TVector, T>(ReadOnlySpan<T> left, ComparisonKind kind, ReadOnlySpan<T> right, Span<ulong> mask)
        where TSimd : ISimd<TVector, T>
        where TVector : struct
        where T : unmanaged
    {
        int words = left.Length >> 6;
        for (int word = 0; word < words; word++)
        {
            if (mask[word] != 0)
            {
                ulong hits = 0;
                for (int lane = 0; lane < 64; lane += TSimd.Count)
                {
                    var a = TSimd.Load(in Unchecked.At(left, (word << 6) + lane, TSimd.Count), 0);
                    var b = TSimd.Load(in Unchecked.At(right, (word << 6) + lane, TSimd.Count), 0);
                    ulong lanes = kind == ComparisonKind.Equal ? TSimd.Equal(a, b)
                        : kind == ComparisonKind.Less ? TSimd.Less(a, b)
                        : TSimd.LessOrEqual(a, b);
                    hits |= lanes << lane;
                }

                mask[word] &= hits;
            }
        }

        return words << 6;
    }
}
