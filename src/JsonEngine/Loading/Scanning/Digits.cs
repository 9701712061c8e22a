using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using JsonEngine.Simd;

namespace JsonEngine.Loading;

/// <summary>
/// Reads a run of digits eight at a time within a 64-bit word. A loop over them would mispredict its exit on nearly every
/// number, because the length of a latency or a token count is as good as random.
/// </summary>
internal static unsafe class Digits
{
    /// <summary>The longest run that is read. Such a number is exact as a double too.</summary>
    public const int MaxCount = 15;

    public static ReadOnlySpan<long> PowersOfTen =>
    [
        1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000, 1_000_000_000, 10_000_000_000,
        100_000_000_000, 1_000_000_000_000, 10_000_000_000_000, 100_000_000_000_000, 1_000_000_000_000_000,
    ];

    /// <summary>Returns how many digits there are, or zero if there are none or too many.</summary>
    [MethodImpl(Hot.Inline)]
    public static uint Read(byte* p, out long value)
    {
        ulong word = Load(p);
        uint count = Count(word);
        if (count < 8)
        {
            value = Combine(word << (int)(64 - count * 8));
            return count;
        }

        ulong rest = Load(p + 8);
        uint more = Count(rest);
        value = Combine(word) * PowersOfTen[(int)more & 7] + Combine(rest << (int)(56 - more * 8) << 8);
        return (8 + more) & MaxCount;
    }

    [MethodImpl(Hot.Inline)]
    private static ulong Load(byte* p) => BinaryPrimitives.ReadUInt64LittleEndian(new ReadOnlySpan<byte>(p, 8)) ^ 0x3030303030303030;

    // Adding 0x76 sets the top bit of a byte above 9. A carry only spoils the bytes after the first of those.
    [MethodImpl(Hot.Inline)]
    private static uint Count(ulong word) =>
        (uint)BitOperations.TrailingZeroCount(((word + 0x7676767676767676) | word) & 0x8080808080808080) >> 3;

    // Joins neighbours into pairs, then fours, then all eight.
    [MethodImpl(Hot.Inline)]
    private static long Combine(ulong digits)
    {
        digits = (digits * (1 + (10 << 8)) >> 8) & 0x00FF00FF00FF00FF;
        digits = (digits * (1 + (100 << 16)) >> 16) & 0x0000FFFF0000FFFF;
        return (long)(digits * (1 + (10_000UL << 32)) >> 32);
    }
}
