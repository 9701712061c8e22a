using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Text;
using JsonEngine.Columns;
using JsonEngine.Input;
using JsonEngine.Simd;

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
        Span<byte> character = stackalloc byte[4];

        // Most values are compact already, so bytes are copied only when something after them has to change.
        int copied = 0;
        bool inString = false;
        for (int at = 0; at < json.Length;)
        {
            at += inString ? LengthOfPlainText(json[at..]) : 0;
            int length = 1;
            scoped ReadOnlySpan<byte> replacement = [];
            bool changes = false;
            switch (json[at])
            {
                case (byte)'"':
                    inString = !inString;
                    break;
                case (byte)'\\':
                    var rune = ReadEscape(json[at..], out length);
                    changes = rune.Value is not (< 0x20 or '"' or '\\');
                    replacement = character[..rune.EncodeToUtf8(character)];
                    break;
                case (byte)'N' or (byte)'I':
                case (byte)'-' when json[at..] is [_, (byte)'I', ..]:
                    length = json[at] == 'N' ? "NaN".Length : json[at..].IndexOf((byte)'y') + 1;
                    replacement = "null"u8;
                    changes = hasNotFinite = true;
                    break;
                case (byte)' ' or (byte)'\t':
                    changes = true;
                    break;
            }

            if (changes)
            {
                json[copied..at].CopyTo(free);
                replacement.CopyTo(free[(at - copied)..]);
                free = free[(at - copied + replacement.Length)..];
                copied = at + length;
            }

            at += length;
        }

        if (copied == 0)
        {
            return json;
        }

        json[copied..].CopyTo(free);
        return _buffer.AsSpan(0, _buffer.Length - free.Length + json.Length - copied);
    }

    // Up to a quote or a backslash, less the usual escapes, which stay as they are. The text need not be padded.
    [MethodImpl(Hot.Inline)]
    private static int LengthOfPlainText(ReadOnlySpan<byte> rest)
    {
        int length = rest.Length > 64 && rest[0] != '\\' ? JsonSyntax.IndexOfRareStop(rest) : 0;
        return rest[length] is (byte)'"' or (byte)'\\' ? length : length + rest[length..].IndexOfAny((byte)'"', (byte)'\\');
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
