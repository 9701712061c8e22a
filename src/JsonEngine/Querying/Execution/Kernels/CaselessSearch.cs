using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Text;

namespace JsonEngine.Querying.Kernels;

/// <summary>
/// Looks for ASCII in UTF-8 whatever its case, with no decoding. That is what ordinal comparison ignoring case does too, since it
/// takes no other character for an ASCII one.
/// </summary>
internal static class CaselessSearch
{
    // The bit that tells a small letter from its capital. Setting it in other bytes only makes more places to check.
    private const byte Small = 0x20;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool Contains(ReadOnlySpan<byte> text, ReadOnlySpan<byte> ascii)
    {
        if (ascii.IsEmpty)
        {
            return true;
        }

        int at = 0, last = ascii.Length - 1;
        var small = Vector128.Create(Small);
        Vector128<byte> heads = Vector128.Create(ascii[0]) | small, tails = Vector128.Create(ascii[last]) | small;
        for (; at + last + Vector128<byte>.Count <= text.Length; at += Vector128<byte>.Count)
        {
            var ends = Vector128.Equals(Vector128.Create(text[at..]) | small, heads)
                & Vector128.Equals(Vector128.Create(text[(at + last)..]) | small, tails);
            for (uint places = ends.ExtractMostSignificantBits(); places != 0; places &= places - 1)
            {
                if (Ascii.EqualsIgnoreCase(text.Slice(at + BitOperations.TrailingZeroCount(places), ascii.Length), ascii))
                {
                    return true;
                }
            }
        }

        for (; at + last < text.Length; at++)
        {
            if ((text[at] | Small) == (ascii[0] | Small) && Ascii.EqualsIgnoreCase(text.Slice(at, ascii.Length), ascii))
            {
                return true;
            }
        }

        return false;
    }
}
