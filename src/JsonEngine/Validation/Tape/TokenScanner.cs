using System.Runtime.CompilerServices;
#if NET
using System.Numerics;
using System.Runtime.Intrinsics;
using JsonEngine.Simd;
#endif

namespace JsonEngine.Validation;

/// <summary>Finds the ends of scalars in the padded text of a <see cref="JsonTape"/>.</summary>
internal static unsafe class TokenScanner
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static byte* SkipSpace(byte* position)
    {
        while (*position <= ' ' && *position is (byte)' ' or (byte)'\n' or (byte)'\r' or (byte)'\t')
        {
            position++;
        }

        return position;
    }

    /// <summary>Returns the closing quote, or else the byte at fault.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static byte* ScanString(byte* start, byte* text, ref Token token)
    {
        token.Start = (int)(text - start);
        token.Kind = JsonKinds.String;
        token.Traits = TokenTraits.None;
        byte* end = SkipPlainText(text);
        if (*end == '\\')
        {
            token.Traits = TokenTraits.Escaped;
            end = SkipEscapedText(end);
        }

        token.Length = (int)(end - text);
        return end;
    }

    /// <summary>Returns the length of a number, <c>true</c>, <c>false</c> or <c>null</c>, or 0 when there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int ScanUnquoted(byte* text, ref Token token)
    {
        byte* digits = *text == '-' ? text + 1 : text;
        byte* end = *digits == '0' ? digits + 1 : SkipDigits(digits);
        if (end == digits)
        {
            return ScanLiteral(text, ref token);
        }

        if (*end == '.' || (*end | 0x20) == 'e')
        {
            return ScanFractionAndExponent(text, end, ref token);
        }

        token.Kind = JsonKinds.Integer;
        token.Traits = end - text <= 18 ? TokenTraits.SmallInteger : TokenTraits.None;
        return (int)(end - text);
    }

    private static int ScanLiteral(byte* text, ref Token token)
    {
        var word = new ReadOnlySpan<byte>(text, 5);
        token.Kind = *text == 'n' ? JsonKinds.Null : JsonKinds.Boolean;
        token.Traits = TokenTraits.None;
        return word.StartsWith("true"u8) || word.StartsWith("null"u8) ? 4 : word.StartsWith("false"u8) ? 5 : 0;
    }

    private static int ScanFractionAndExponent(byte* text, byte* end, ref Token token)
    {
        if (*end == '.')
        {
            if (!Utf8Text.IsDigit(end[1]))
            {
                return 0;
            }

            end = SkipDigits(end + 1);
        }

        bool mayBeWhole = end[-1] == '0';
        if ((*end | 0x20) == 'e')
        {
            end += end[1] is (byte)'+' or (byte)'-' ? 2 : 1;
            if (!Utf8Text.IsDigit(*end))
            {
                return 0;
            }

            end = SkipDigits(end);
            mayBeWhole = true;
        }

        int length = (int)(end - text);
        token.Kind = mayBeWhole && new ExactNumber(new ReadOnlySpan<byte>(text, length)).IsWhole ? JsonKinds.Integer : JsonKinds.Fraction;
        token.Traits = TokenTraits.None;
        return length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static byte* SkipDigits(byte* position)
    {
        while (Utf8Text.IsDigit(*position))
        {
            position++;
        }

        return position;
    }

    private static byte* SkipEscapedText(byte* position)
    {
        while (*position == '\\')
        {
            int length = (char)position[1] switch
            {
                '"' or '\\' or '/' or 'b' or 'f' or 'n' or 'r' or 't' => 2,
                'u' when IsCodeUnit(position + 2) => 6,
                _ => 0,
            };
            if (length == 0)
            {
                break;
            }

            position = SkipPlainText(position + length);
        }

        return position;
    }

    private static bool IsCodeUnit(byte* hex) =>
        Utf8Text.IsHexDigit(hex[0]) && Utf8Text.IsHexDigit(hex[1]) && Utf8Text.IsHexDigit(hex[2]) && Utf8Text.IsHexDigit(hex[3]);

    /// <summary>Returns the next quote, backslash or control character.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static byte* SkipPlainText(byte* position)
    {
#if NET
        for (; Vector128.IsHardwareAccelerated; position += 32)
        {
            uint stops = Vector256.IsHardwareAccelerated ? Scan256.Stops32(position) : Scan128.Stops32(position);
            if (stops != 0)
            {
                return position + BitOperations.TrailingZeroCount(stops);
            }
        }
#endif
        while (*position is >= 0x20 and not (byte)'"' and not (byte)'\\')
        {
            position++;
        }

        return position;
    }
}
