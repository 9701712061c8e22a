using System.Globalization;

namespace JsonEngine.Columns;

/// <summary>How values are spelt in results, whatever the culture.</summary>
internal static class ValueText
{
    /// <summary>ISO 8601 in UTC, with a fraction only where there is one.</summary>
    public static string Time(long ticks) =>
        new DateTime(ticks, DateTimeKind.Utc).ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFFF'Z'", CultureInfo.InvariantCulture);

    public static string Date(long ticks) => new DateTime(ticks).ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);
}
