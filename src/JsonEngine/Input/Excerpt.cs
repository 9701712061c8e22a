using System.Globalization;
using System.Text;

namespace JsonEngine.Input;

/// <summary>Puts logged text into a message: short, and with nothing in it that a terminal would act on.</summary>
internal static class Excerpt
{
    private const int MaxLength = 60;

    public static string Quote(string text) => $"'{Of(text)}'";

    public static string Of(ReadOnlySpan<byte> utf8) => Of(Encoding.UTF8.GetString(utf8[..Math.Min(utf8.Length, MaxLength * 5)]));

    public static string Of(string text)
    {
        var excerpt = new StringBuilder();
        foreach (var rune in text.EnumerateRunes())
        {
            if (excerpt.Length >= MaxLength)
            {
                return excerpt.Append("...").ToString();
            }

            bool isInvisible = Rune.GetUnicodeCategory(rune) is UnicodeCategory.Control or UnicodeCategory.Format;
            excerpt.Append(isInvisible ? $"\\u{rune.Value:x4}" : rune.ToString());
        }

        return excerpt.ToString();
    }
}
