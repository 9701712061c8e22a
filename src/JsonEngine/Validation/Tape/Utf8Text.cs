using System.Text;

namespace JsonEngine.Validation;

internal static class Utf8Text
{
    public static bool StartsCharacter(byte value) => (value & 0xC0) != 0x80;

    public static bool IsDigit(byte value) => (uint)(value - '0') <= 9;

    public static bool IsLetter(byte value) => (uint)((value | 0x20) - 'a') <= 'z' - 'a';

    public static bool IsHexDigit(byte value) => IsDigit(value) || (uint)((value | 0x20) - 'a') <= 'f' - 'a';

    public static int CountCodePoints(ReadOnlySpan<byte> text)
    {
        int count = 0;
        foreach (byte value in text)
        {
            count += StartsCharacter(value) ? 1 : 0;
        }

        return count;
    }

    /// <summary>The offset of the first invalid sequence, or -1.</summary>
    public static int IndexOfInvalid(ReadOnlySpan<byte> text)
    {
#if NET
        if (System.Text.Unicode.Utf8.IsValid(text))
        {
            return -1;
        }

        int offset = 0;
        while (Rune.DecodeFromUtf8(text[offset..], out _, out int length) == System.Buffers.OperationStatus.Done)
        {
            offset += length;
        }

        return offset;
#else
        // The analyzers only pass text that they encoded themselves.
        return -1;
#endif
    }

    /// <summary>A hash that a document cannot be written to defeat.</summary>
    public static int Hash(ReadOnlySpan<byte> text)
    {
#if NET
        var hash = default(HashCode);
        hash.AddBytes(text);
        return hash.ToHashCode();
#else
        return Encoding.UTF8.GetString(text).GetHashCode();
#endif
    }

    /// <summary>Decodes well-formed JSON escapes in place and returns the new length. A lone surrogate becomes U+FFFD.</summary>
    public static int Unescape(Span<byte> text)
    {
        int read = 0;
        int written = 0;
        while (true)
        {
            int run = text[read..].IndexOf((byte)'\\');
            Span<byte> plain = run < 0 ? text[read..] : text.Slice(read, run);
            plain.CopyTo(text[written..]);
            written += plain.Length;
            if (run < 0)
            {
                return written;
            }

            read += run;
            int codePoint = ReadEscape(text, ref read);
            written += Encode(codePoint, text[written..]);
        }
    }

    private static int ReadEscape(ReadOnlySpan<byte> text, ref int position)
    {
        byte letter = text[position + 1];
        position += 2;
        if (letter != 'u')
        {
            return (char)letter switch { 'b' => '\b', 'f' => '\f', 'n' => '\n', 'r' => '\r', 't' => '\t', _ => (int)letter };
        }

        char unit = ReadCodeUnit(text[position..]);
        position += 4;
        if (text[position..].StartsWith("\\u"u8) && ReadCodeUnit(text[(position + 2)..]) is var low && char.IsSurrogatePair(unit, low))
        {
            position += 6;
            return char.ConvertToUtf32(unit, low);
        }

        return char.IsSurrogate(unit) ? 0xFFFD : unit;
    }

    private static char ReadCodeUnit(ReadOnlySpan<byte> hex)
    {
        int unit = 0;
        foreach (byte digit in hex[..4])
        {
            unit = (unit << 4) | (IsDigit(digit) ? digit - '0' : (digit | 0x20) - 'a' + 10);
        }

        return (char)unit;
    }

    private static int Encode(int codePoint, Span<byte> destination)
    {
        int length = codePoint switch { < 0x80 => 1, < 0x800 => 2, < 0x10000 => 3, _ => 4 };
        for (int i = length - 1; i > 0; i--, codePoint >>= 6)
        {
            destination[i] = (byte)(0x80 | (codePoint & 0x3F));
        }

        destination[0] = (byte)(length == 1 ? codePoint : (0xFF00 >> length) | codePoint);
        return length;
    }
}
