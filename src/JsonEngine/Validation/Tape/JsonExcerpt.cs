using System.Globalization;
using System.Text;

namespace JsonEngine.Validation;

/// <summary>Values as messages quote them: short, on one line, and with nothing that a terminal would act on.</summary>
internal static class JsonExcerpt
{
    private const int MaxLength = 60;
    private const string Ellipsis = "...";

    public static string Of(TapeValue value) => value.Kind switch
    {
        JsonKinds.Array => $"[{List(value.Items)}]",
        JsonKinds.Object => $"{{{Join(value.Keys, key => $"{Of(key)}: {Of(key.Value)}")}}}",
        JsonKinds.String => Quote(Start(value)),
        _ => value.Text.Length <= MaxLength ? value.GetString() : Start(value)[..MaxLength] + Ellipsis,
    };

    public static string List(TapeValue.Children values) => Join(values, Of);

    public static string Quote(string text)
    {
        int length = text.Length <= MaxLength ? text.Length : char.IsLowSurrogate(text[MaxLength]) ? MaxLength - 1 : MaxLength;
        string shown = Printable(text[..length].Replace("\\", "\\\\").Replace("\"", "\\\""));
        return length == text.Length ? $"\"{shown}\"" : $"\"{shown}{Ellipsis}\"";
    }

    public static string Printable(string text) => text.Any(char.IsControl) ? string.Concat(text.Select(Printable)) : text;

    private static string Printable(char character) => character switch
    {
        '\n' => "\\n",
        '\r' => "\\r",
        '\t' => "\\t",
        _ => char.IsControl(character) ? "\\u" + ((int)character).ToString("X4", CultureInfo.InvariantCulture) : character.ToString(),
    };

    // Enough bytes for more characters than are shown.
    private static string Start(TapeValue value) => Encoding.UTF8.GetString(value.Text[..Math.Min(value.Text.Length, MaxLength * 4)]);

    private static string Join(TapeValue.Children values, Func<TapeValue, string> describe)
    {
        var text = new StringBuilder();
        foreach (TapeValue value in values)
        {
            text.Append(text.Length == 0 ? "" : ", ");
            if (text.Length > 2 * MaxLength)
            {
                return text.Append(Ellipsis).ToString();
            }

            text.Append(describe(value));
        }

        return text.ToString();
    }
}
