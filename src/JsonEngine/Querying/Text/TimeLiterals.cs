using System.Globalization;

namespace JsonEngine.Querying.Text;

internal static class TimeLiterals
{
    /// <summary>Reads a time that starts with year, month and day, so that nothing can be swapped. No zone means UTC.</summary>
    public static DateTimeOffset? Parse(string text) =>
        text is [_, _, _, _, '-', _, _, '-', _, _, ..]
            && DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time)
            ? time
            : null;
}
