using System.Numerics;
using System.Runtime.CompilerServices;

namespace JsonEngine.Loading;

/// <summary>
/// JSON's grammar, plus NaN and Infinity. Each method takes the start of a piece and returns its end, or null if it is
/// malformed. None steps over a line break, and there always is one ahead, so none needs to know where the buffer ends.
/// </summary>
internal static unsafe class JsonSyntax
{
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

    /// <summary>Skips the rest of a string from any place within it that is not inside an escape.</summary>
    [MethodImpl(Hot.Aside)]
    public static byte* SkipStringRest<TScan>(byte* p)
        where TScan : struct, IByteScan
    {
        while (true)
        {
            p = FindStop<TScan>(p);
            if (*p == '"')
            {
                return p + 1;
            }

            int length = *p == '\\' ? EscapeLength(p) : 0;
            if (length == 0)
            {
                return null;
            }

            p += length;
        }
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
