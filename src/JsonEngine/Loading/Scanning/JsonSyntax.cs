using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using JsonEngine.Simd;

namespace JsonEngine.Loading;

/// <summary>
/// JSON's grammar, plus NaN and Infinity. Each method takes the start of a piece and returns its end, or null if it is
/// malformed. None steps over a line break, and there always is one ahead, so none needs to know where the buffer ends.
/// </summary>
internal static unsafe class JsonSyntax
{
    /// <summary>The address of text that lies in <see cref="Input.Lines.Pin">pinned lines</see>.</summary>
    [MethodImpl(Hot.Inline)]
    public static byte* AddressOf(ReadOnlySpan<byte> pinned) => (byte*)Unsafe.AsPointer(in pinned[0]);

    /// <summary>Whether pinned text is just one value.</summary>
    public static bool IsValue(ReadOnlySpan<byte> pinned, int maxDepth)
    {
        SyntaxFault unused = default;
        return SkipValue<Scan128>(AddressOf(pinned), maxDepth, ref unused) == AddressOf(pinned) + pinned.Length;
    }

    /// <summary>Like <see cref="FindRareStop"/>, in text with no padding. It gives up 64 bytes before the end.</summary>
    [MethodImpl(Hot.Inline)]
    public static int IndexOfRareStop(ReadOnlySpan<byte> text)
    {
        Debug.Assert(text.Length > 64, "A step reads 65 bytes.");
        fixed (byte* start = text)
        {
            byte* limit = start + text.Length - 64;
            return (int)((Vector256.IsHardwareAccelerated ? FindRareStop<Scan256>(start, limit) : FindRareStop<Scan128>(start, limit))
                - start);
        }
    }

    [MethodImpl(Hot.Inline)]
    public static byte* SkipSpace(byte* p)
    {
        while (*p is (byte)' ' or (byte)'\t')
        {
            p++;
        }

        return p;
    }

    [MethodImpl(Hot.Inline)]
    public static bool IsDigit(byte value) => (uint)(value - '0') <= 9;

    [MethodImpl(Hot.Inline)]
    public static byte* FindStop<TScan>(byte* p)
        where TScan : struct, IByteScan
    {
        ulong stops;
        while ((stops = TScan.Stops64(p)) == 0)
        {
            p += 64;
        }

        return p + (uint)BitOperations.TrailingZeroCount(stops);
    }

    /// <summary>
    /// Finds the next stop in a string that is not the escape of a line feed or a quote. Prose has one of those every few words, at
    /// places that no branch predictor can guess, so they are passed over 64 bytes at a time. It reads 65, and gives up at a limit.
    /// </summary>
    [MethodImpl(Hot.Inline)]
    public static byte* FindRareStop<TScan>(byte* p, byte* limit = null)
        where TScan : struct, IByteScan
    {
        while (limit is null || p < limit)
        {
            // A backslash is taken to start an escape. That is wrong only for one that is escaped, and the one before is a stop.
            ulong usual = TScan.Find64(p, (byte)'\\') & (TScan.Find64(p + 1, (byte)'n') | TScan.Find64(p + 1, (byte)'"'));
            ulong stops = TScan.Stops64(p) & ~usual & ~(usual << 1);
            if (stops != 0)
            {
                return p + (uint)BitOperations.TrailingZeroCount(stops);
            }

            // A branch, so that the next load need not wait for these comparisons.
            p += 64;
            if ((long)usual < 0)
            {
                p++;
            }
        }

        return p;
    }

    /// <summary>Skips the rest of a string from any place within it that is not inside an escape.</summary>
    [MethodImpl(Hot.Aside)]
    public static byte* SkipStringRest<TScan>(byte* p)
        where TScan : struct, IByteScan
    {
        while (*(p = FindRareStop<TScan>(p)) != '"')
        {
            // Where all non-ASCII text is escaped, one escape follows another.
            do
            {
                int length = *p == '\\' ? EscapeLength(p) : 0;
                if (length == 0)
                {
                    return null;
                }

                p += length;
            }
            while (*p == '\\');
        }

        return p + 1;
    }

    /// <summary>The length of the escape that starts at a backslash, or zero if it is none.</summary>
    [MethodImpl(Hot.Inline)]
    public static int EscapeLength(byte* p) =>
        IsShortEscape(p[1]) ? 2
        : p[1] == 'u' && JsonStrings.Hex(new ReadOnlySpan<byte>(p + 2, 4)) >= 0 ? 6
        : 0;

    [MethodImpl(Hot.Aside)]
    public static byte* SkipValue<TScan>(byte* p, int depthLeft, ref SyntaxFault fault)
        where TScan : struct, IByteScan
    {
        if (*p is (byte)'{' or (byte)'[')
        {
            return depthLeft > 0 ? SkipContainer<TScan>(p, depthLeft - 1, ref fault) : fault.Set(p, Expected.LessDepth);
        }

        byte* end = *p == '"' ? SkipStringRest<TScan>(p + 1) : IsDigit(p[*p == '-' ? 1 : 0]) ? SkipNumber(p) : SkipWord(p);
        return end is null ? fault.Set(p, Expected.Value) : end;
    }

    // A set of bits instead of a switch, since which escape comes next cannot be predicted.
    [MethodImpl(Hot.Inline)]
    private static bool IsShortEscape(byte letter)
    {
        const ulong Below64 = 1UL << '"' | 1UL << '/';
        const ulong From64 = 1UL << '\\' - 64 | 1UL << 'b' - 64 | 1UL << 'f' - 64 | 1UL << 'n' - 64 | 1UL << 'r' - 64 | 1UL << 't' - 64;
        ReadOnlySpan<ulong> letters = [Below64, From64, 0, 0];
        return (letters[letter >> 6] >> letter & 1) != 0;
    }

    [MethodImpl(Hot.Path)]
    private static byte* SkipContainer<TScan>(byte* p, int depthLeft, ref SyntaxFault fault)
        where TScan : struct, IByteScan
    {
        byte close = *p == '{' ? (byte)'}' : (byte)']';
        p = SkipSpace(p + 1);
        if (*p == close)
        {
            return p + 1;
        }

        while (true)
        {
            if (close == '}')
            {
                byte* keyEnd = *p == '"' ? SkipStringRest<TScan>(p + 1) : null;
                if (keyEnd is null)
                {
                    return fault.Set(p, Expected.Key);
                }

                p = SkipSpace(keyEnd);
                if (*p != ':')
                {
                    return fault.Set(p, Expected.Colon);
                }

                p = SkipSpace(p + 1);
            }

            p = SkipValue<TScan>(p, depthLeft, ref fault);
            if (p is null)
            {
                return null;
            }

            p = SkipSpace(p);
            if (*p != ',')
            {
                return *p == close ? p + 1 : fault.Set(p, close == '}' ? Expected.CommaOrBrace : Expected.CommaOrBracket);
            }

            p = SkipSpace(p + 1);
        }
    }

    [MethodImpl(Hot.Inline)]
    private static byte* SkipNumber(byte* p)
    {
        p += *p == '-' ? 1 : 0;
        p = *p == '0' ? p + 1 : SkipDigits(p);
        if (*p == '.' && (p = SkipDigits(p + 1)) is null)
        {
            return null;
        }

        return (*p | 0x20) == 'e' ? SkipDigits(p + (p[1] is (byte)'+' or (byte)'-' ? 2 : 1)) : p;
    }

    [MethodImpl(Hot.Inline)]
    private static byte* SkipDigits(byte* start)
    {
        byte* p = start;
        while (IsDigit(*p))
        {
            p++;
        }

        return p == start ? null : p;
    }

    [MethodImpl(Hot.Path)]
    private static byte* SkipWord(byte* p)
    {
        var text = new ReadOnlySpan<byte>(p, 16);
        return text.StartsWith("null"u8) || text.StartsWith("true"u8) ? p + 4
            : text.StartsWith("false"u8) ? p + 5
            : text.StartsWith("NaN"u8) ? p + 3
            : text.StartsWith("Infinity"u8) ? p + 8
            : text.StartsWith("-Infinity"u8) ? p + 9
            : null;
    }
}
