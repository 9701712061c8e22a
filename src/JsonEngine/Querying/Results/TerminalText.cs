using System.Globalization;
using System.Text;

namespace JsonEngine.Querying.Results;

/// <summary>Makes logged text safe to show, and measures it in terminal cells.</summary>
internal static class TerminalText
{
    /// <summary>Spells out control codes, and the marks that reorder text, so that they cannot act on the terminal.</summary>
    public static string Escape(string text) => !text.Any(IsUnsafe) ? text : string.Concat(text.Select(character => character switch
    {
        '\n' => "\\n",
        '\r' => "\\r",
        '\t' => "\\t",
        _ when IsUnsafe(character) => FormattableString.Invariant($"\\u{(int)character:x4}"),
        _ => character.ToString(),
    }));

    public static int Width(string text)
    {
        int width = 0;
        foreach (var rune in text.EnumerateRunes())
        {
            width += Width(rune);
        }

        return width;
    }

    public static string Cut(string text, int width)
    {
        if (Width(text) <= width)
        {
            return text;
        }

        int length = 0;
        foreach (var rune in text.EnumerateRunes())
        {
            if ((width -= Width(rune)) < 1)
            {
                break;
            }

            length += rune.Utf16SequenceLength;
        }

        return text[..length] + "…";
    }

    private static bool IsUnsafe(char character) =>
        char.IsControl(character) || character is (>= '\u2028' and <= '\u202e') or (>= '\u2066' and <= '\u2069');

    // The main blocks of East Asian wide characters and emoji take two cells.
    private static int Width(Rune rune) => rune.Value switch
    {
        < 0x300 => 1,
        _ when Rune.GetUnicodeCategory(rune) is UnicodeCategory.NonSpacingMark or UnicodeCategory.Format => 0,
        (>= 0x1100 and <= 0x115F) or (>= 0x2E80 and <= 0xA4CF) or (>= 0xAC00 and <= 0xD7A3) => 2,
        (>= 0xF900 and <= 0xFAFF) or (>= 0xFF00 and <= 0xFF60) => 2,
        (>= 0x1F300 and <= 0x1FAFF) or (>= 0x20000 and <= 0x3FFFD) => 2,
        _ => 1,
    };
}
