using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace JsonEngine.Input;

/// <summary>Reads each byte that is no part of a UTF-8 character as Windows-1252, so files that mix the two come out right.</summary>
internal static class LegacyText
{
    // 0x80 to 0x9F. From 0xA0 on, a byte is its own code point.
    private const string HighControls = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008DŽ\u008F\u0090‘’“”•–—˜™š›œ\u009DžŸ";

    public static byte[] ToUtf8(ReadOnlySpan<byte> text)
    {
        var output = new ArrayBufferWriter<byte>(text.Length + 16);
        while (!text.IsEmpty)
        {
            if (Rune.DecodeFromUtf8(text, out var rune, out int length) != OperationStatus.Done)
            {
                rune = new Rune(text[0] < 0xA0 ? HighControls[text[0] - 0x80] : (char)text[0]);
                length = 1;
            }

            output.Advance(rune.EncodeToUtf8(output.GetSpan(4)));
            text = text[length..];
        }

        return output.WrittenSpan.ToArray();
    }

    /// <summary>Makes the text valid UTF-8, and tells whether that changed it.</summary>
    public static bool Repair(scoped ref ReadOnlySpan<byte> text)
    {
        if (Utf8.IsValid(text))
        {
            return false;
        }

        text = ToUtf8(text);
        return true;
    }
}
