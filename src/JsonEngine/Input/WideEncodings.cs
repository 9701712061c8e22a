using System.Text;

namespace JsonEngine.Input;

/// <summary>Knows UTF-16 and UTF-32 by their mark or, since JSON starts in ASCII, by where the zero bytes fall.</summary>
internal static class WideEncodings
{
    /// <summary>The text as UTF-8, or null when it already is.</summary>
    public static Stream? ToUtf8(PeekStream text)
    {
        var encoding = text.Peek(4) switch
        {
            [0xFF, 0xFE, 0, 0, ..] or [not 0, 0, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] or [0, 0, 0, not 0, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };
        return encoding is null ? null : Encoding.CreateTranscodingStream(text, encoding, Encoding.UTF8);
    }
}
