using System.Diagnostics.CodeAnalysis;

namespace JsonEngine.Dashboard.Figures;

internal static class Texts
{
    /// <summary>The page knows this length, by which it tells a name that was cut.</summary>
    private const int MaxNameLength = 200;

    /// <summary>Logged text can be of any length, and a page must not be.</summary>
    [return: NotNullIfNotNull(nameof(text))]
    public static string? Cut(this string? text, int length = MaxNameLength) =>
        text?.Length > length ? text[..(char.IsHighSurrogate(text[length - 1]) ? length - 1 : length)] + "…" : text;
}
