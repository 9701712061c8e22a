using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using JsonEngine.Simd;

namespace JsonEngine.Querying.Grouping;

/// <summary>Appends one key to each row's slot as its last digit, reading the key in its own narrow type.</summary>
internal static class SlotDigits
{
    /// <summary>
    /// Makes each slot <c>slot * radix + (value - least)</c>; a radix of zero starts afresh. The differences are small,
    /// so the low 32 bits of each value are enough.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Append<T>(Span<int> slots, int radix, ReadOnlySpan<T> values, int least, VectorWidth width)
        where T : unmanaged, INumber<T>
    {
        values = values[..slots.Length];
        int done = Unsafe.SizeOf<T>() > sizeof(int) ? 0 : width switch
        {
            VectorWidth.Bits512 => Append<Simd512<int>, Vector512<int>, T>(slots, radix, values, least),
            VectorWidth.Bits256 => Append<Simd256<int>, Vector256<int>, T>(slots, radix, values, least),
            VectorWidth.Bits128 => Append<Simd128<int>, Vector128<int>, T>(slots, radix, values, least),
            _ => 0,
        };
        for (int i = done; i < slots.Length; i++)
        {
            slots[i] = (slots[i] * radix) + int.CreateTruncating(values[i]) - least;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Append<TSimd, TVector, T>(Span<int> slots, int radix, ReadOnlySpan<T> values, int least)
        where TSimd : ISimd<TVector, int>
        where TVector : struct
        where T : unmanaged
    {
        TVector radixes = TSimd.Create(radix), leasts = TSimd.Create(least);
        int done = 0;
        for (; done <= slots.Length - TSimd.Count; done += TSimd.Count)
        {
            ref int slot = ref Unchecked.At<int>(slots, done, TSimd.Count);
            var digits = typeof(T) == typeof(byte) ? TSimd.LoadWidened(in Unchecked.At(MemoryMarshal.AsBytes(values), done, TSimd.Count))
                : typeof(T) == typeof(ushort) ? TSimd.LoadWidened(in Unchecked.At(MemoryMarshal.Cast<T, ushort>(values), done, TSimd.Count))
                : TSimd.Load(in Unchecked.At(MemoryMarshal.Cast<T, int>(values), done, TSimd.Count), 0);
            TSimd.Store(TSimd.Add(TSimd.Multiply(TSimd.Load(in slot, 0), radixes), TSimd.Subtract(digits, leasts)), ref slot, 0);
        }

        return done;
    }
}
