using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Text;
using JsonEngine.Columns;
using JsonEngine.Input;

namespace JsonEngine.Loading;

/// <summary>Decodes strings, and compacts embedded JSON, whose syntax has been checked. A result lasts until the next call.</summary>
internal sealed class JsonStrings
{
    private byte[] _buffer = [];

    /// <summary>The byte that a backslash and this letter stand for, or zero.</summary>
    [MethodImpl(Hot.Inline)]
    public static byte ShortEscape(byte letter) => (char)letter switch
    {
        '"' or '\\' or '/' => letter,
        'n' => (byte)'\n',
        'r' => (byte)'\r',
        't' => (byte)'\t',
        'b' => (byte)'\b',
        'f' => (byte)'\f',
        _ => 0,
    };

    /// <summary>The value of four hexadecimal digits, or a negative number.</summary>
    [MethodImpl(Hot.Inline)]
    public static int Hex(ReadOnlySpan<byte> digits)
    {
        // All four at once, a byte each. Adding to a 7-bit byte sets its top bit exactly when it has reached a bound.
        uint text = BinaryPrimitives.ReadUInt32BigEndian(digits), lower = text | 0x20202020;
        uint isDigit = (text + 0x50505050) & ~(text + 0x46464646), isLetter = (lower + 0x1F1F1F1F) & ~(lower + 0x19191919);
        uint nibbles = (text & 0x0F0F0F0F) + ((isLetter >> 7 & 0x01010101) * 9);
        uint pairs = (nibbles | nibbles >> 4) & 0x00FF00FF;
        return ((isDigit | isLetter) & ~text & 0x80808080) == 0x80808080 ? (int)((pairs | pairs >> 8) & 0xFFFF) : -1;
    }

    public string DecodeKey(ReadOnlySpan<byte> content) => Encoding.UTF8.GetString(Decode(content, out _));

    /// <summary>Turns what stands between the quotes into valid UTF-8.</summary>
    [MethodImpl(Hot.Path)]
    public ReadOnlySpan<byte> Decode(ReadOnlySpan<byte> content, out bool isLegacyText)
    {
        isLegacyText = LegacyText.Repair(ref content);
        int plain = content.IndexOf((byte)'\\');
        if (plain < 0)
        {
            return content;
        }

        Growth.Ensure(ref _buffer, content.Length);
        Span<byte> free = _buffer;
        for (; plain >= 0; plain = content.IndexOf((byte)'\\'))
        {
            content[..plain].CopyTo(free);
            var rune = ReadEscape(content[plain..], out int length);
            free = free[(plain + rune.EncodeToUtf8(free[plain..]))..];
            content = content[(plain + length)..];
        }

        content.CopyTo(free);
        return _buffer.AsSpan(0, _buffer.Length - free.Length + content.Length);
    }

    /// <summary>Drops spaces and needless escapes, so that a value is the same however it was laid out. NaN becomes null.</summary>
    [MethodImpl(Hot.Path)]
    public ReadOnlySpan<byte> Compact(ReadOnlySpan<byte> json, out bool isLegacyText, out bool hasNotFinite)
    {
        isLegacyText = LegacyText.Repair(ref json);
        hasNotFinite = false;
        Growth.Ensure(ref _buffer, json.Length + json.Length / 3L + 1);
        Span<byte> free = _buffer;
        bool inString = false;
        while (!json.IsEmpty)
        {
            int length = inString ? Math.Max(1, json.IndexOfAny((byte)'"', (byte)'\\')) : 1;
            scoped var piece = json[..length];
            if (json[0] == '\\')
            {
                var rune = ReadEscape(json, out length);
                bool isNeeded = rune.Value is < 0x20 or '"' or '\\';
                piece = isNeeded ? json[..length] : free[..rune.EncodeToUtf8(free)];
            }
            else if (!inString && json is [(byte)'N' or (byte)'I', ..] or [(byte)'-', (byte)'I', ..])
            {
                length = json[0] == 'N' ? "NaN".Length : json.IndexOf((byte)'y') + 1;
                piece = "null"u8;
                hasNotFinite = true;
            }
            else if (!inString && json[0] is (byte)' ' or (byte)'\t')
            {
                piece = [];
            }

            inString ^= json[0] == '"';
            piece.CopyTo(free);
            free = free[piece.Length..];
            json = json[length..];
        }

        return _buffer.AsSpan(0, _buffer.Length - free.Length);
    }

    // Half a surrogate pair, as left by code that cut a text in the middle of an emoji, becomes U+FFFD.
    [MethodImpl(Hot.Path)]
    private static Rune ReadEscape(ReadOnlySpan<byte> text, out int length)
    {
        if (text[1] != 'u')
        {
            length = 2;
            return new Rune(ShortEscape(text[1]));
        }

        char first = (char)Hex(text[2..]);
        if (char.IsHighSurrogate(first) && text[6..].StartsWith("\\u"u8) && Rune.TryCreate(first, (char)Hex(text[8..]), out var pair))
        {
            length = 12;
            return pair;
        }

        length = 6;
        return Rune.TryCreate(first, out var single) ? single : Rune.ReplacementChar;
    }
}
