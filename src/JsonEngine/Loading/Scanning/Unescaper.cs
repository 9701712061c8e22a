using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using JsonEngine.Columns;
using JsonEngine.Simd;

namespace JsonEngine.Loading;

/// <summary>
/// Checks and decodes a string with escapes in one pass. Prompts have an escape every few words, and Python escapes all
/// non-ASCII, so the plain runs are short: each is copied as 32 bytes, whatever its length, and the rest is overwritten.
/// </summary>
internal sealed unsafe class Unescaper
{
    private const int Stride = 32;

    // A stride, and then the longest character.
    private const int Slack = Stride + 4;

    private byte[] _buffer = new byte[4096];

    /// <summary>Returns the closing quote, or null for a fault or half a surrogate pair. The text is not yet known to be UTF-8.</summary>
    [MethodImpl(Hot.Aside)]
    public byte* Read<TScan>(byte* p, out ReadOnlySpan<byte> text)
        where TScan : struct, IByteScan
    {
        int length = 0;
        while (true)
        {
            fixed (byte* start = _buffer)
            {
                byte* to = start + length, full = start + _buffer.Length - Slack;
                while (to < full)
                {
                    uint plain = (uint)BitOperations.TrailingZeroCount(TScan.Stops32(p));
                    Vector128.Load(p).Store(to);
                    Vector128.Load(p + 16).Store(to + 16);
                    p += plain;
                    to += plain;
                    if (plain == Stride)
                    {
                        continue;
                    }

                    int character = *p == '\\' ? ReadEscape(ref p) : -1;
                    if (character < 0)
                    {
                        text = _buffer.AsSpan(0, (int)(to - start));
                        return *p == '"' ? p : null;
                    }

                    to = Encode((uint)character, to);
                    Debug.Assert(to < full + Slack, "A stride and a character fit in the slack.");
                }

                length = (int)(to - start);
            }

            Growth.Ensure(ref _buffer, _buffer.Length + 1L);
        }
    }

    // Moves past the escape only if it is good.
    [MethodImpl(Hot.Inline)]
    private static int ReadEscape(ref byte* p)
    {
        if (p[1] != 'u')
        {
            int letter = JsonStrings.ShortEscape(p[1]);
            p += letter == 0 ? 0 : 2;
            return letter == 0 ? -1 : letter;
        }

        int first = JsonStrings.Hex(new ReadOnlySpan<byte>(p + 2, 4));
        if (first is >= 0 and (< 0xD800 or > 0xDFFF))
        {
            p += 6;
            return first;
        }

        int second = first is >= 0 and < 0xDC00 && p[6] == '\\' && p[7] == 'u' ? JsonStrings.Hex(new ReadOnlySpan<byte>(p + 8, 4)) : -1;
        if (second is < 0xDC00 or > 0xDFFF)
        {
            return -1;
        }

        p += 12;
        return 0x10000 + ((first - 0xD800) << 10) + (second - 0xDC00);
    }

    [MethodImpl(Hot.Inline)]
    private static byte* Encode(uint character, byte* to)
    {
        if (character < 0x80)
        {
            *to = (byte)character;
            return to + 1;
        }

        // Lays out all four bytes of UTF-8, drops those that are not needed, and marks the first with the length.
        int count = 2 + (character >= 0x800 ? 1 : 0) + (character >= 0x10000 ? 1 : 0);
        uint groups = character >> 18 | (character >> 4 & 0x3F00) | (character << 10 & 0x3F0000) | (character << 24 & 0x3F000000);
        Unsafe.WriteUnaligned(to, groups >> (8 * (4 - count)) | 0x80808000 | (0xF00u >> count & 0xF0));
        return to + count;
    }
}
