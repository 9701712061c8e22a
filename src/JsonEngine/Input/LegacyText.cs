using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace JsonEngine.Input;

/// <summary>
/// Reads bytes that are not UTF-8 as Windows-1252. Each string is judged on its own, so files that mix the two come out right.
/// </summary>
internal static class LegacyText
{
    // 0x80 to 0x9F. From 0xA0 on, a byte is its own code point.
    private const string HighControls = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008DŽ\u008F\u0090‘’“”•–—˜™š›œ\u009DžŸ";

    /// <summary>Makes the text valid UTF-8, and tells whether that changed it.</summary>
    public static bool Repair(scoped ref ReadOnlySpan<byte> text)
    {
        if (Utf8.IsValid(text))
        {
            return false;
        }

        var output = new ArrayBufferWriter<byte>(text.Length + 16);
        while (!text.IsEmpty)
        {
            int length = text.IndexOf((byte)'"') is >= 0 and int quote ? quote + 1 : text.Length;
            Decode(text[..length], output);
            text = text[length..];
        }

        text = output.WrittenSpan;
        return true;
    }

    private static void Decode(ReadOnlySpan<byte> text, ArrayBufferWriter<byte> output)
    {
        bool keepsUtf8 = IsMostlyUtf8(text);
        for (int length; !text.IsEmpty; text = text[length..])
        {
            if (!keepsUtf8 || Rune.DecodeFromUtf8(text, out var rune, out length) != OperationStatus.Done)
            {
                rune = new Rune(text[0] is >= 0x80 and < 0xA0 ? HighControls[text[0] - 0x80] : (char)text[0]);
                length = 1;
            }

            output.Advance(rune.EncodeToUtf8(output.GetSpan(4)));
        }
    }

    // UTF-8 with a stray byte keeps its characters. In Windows-1252 text, bytes that form one, as é…” do, are chance.
    private static bool IsMostlyUtf8(ReadOnlySpan<byte> text)
    {
        int balance = 0;
        for (int length; !text.IsEmpty; text = text[length..])
        {
            balance += Rune.DecodeFromUtf8(text, out _, out length) != OperationStatus.Done ? -1 : length > 1 ? 1 : 0;
        }

        return balance > 0;
    }
}
