using System.Globalization;
using System.Text;
using JsonEngine.Querying.Plan;

namespace JsonEngine.ClickHouse.Sql;

/// <summary>SQL on UTF-8 text that answers as .NET's ordinal string operations do.</summary>
internal static class TextSql
{
    /// <summary>Text whose bytes sort in UTF-16 order, where U+E000 to U+FFFF (led by EE and EF) come after the surrogate pairs.</summary>
    public static string Sortable(string sql) => $@"replaceAll(replaceAll({sql}, '\xEE', '\xFE'), '\xEF', '\xFF')";

    public static string FromSortable(string sql) => $@"replaceAll(replaceAll({sql}, '\xFE', '\xEE'), '\xFF', '\xEF')";

    public static string Utf16Length(string sql) =>
        $"toInt64(lengthUTF8(replaceRegexpAll({sql}, {SqlText.Quote(@"[\x{10000}-\x{10FFFF}]")}, '..')))";

    public static string Match(TextMatch match, string sql)
    {
        string pattern = SqlText.Quote(match.Pattern);
        return match switch
        {
            { Kind: not TextMatchKind.Equals, Pattern: "" } => "1",
            { IgnoreCase: true, Pattern: not "" } => $"match({sql}, {SqlText.Quote(CaselessPattern(match))})",
            { Kind: TextMatchKind.Equals } => $"({sql} = {pattern})",
            { Kind: TextMatchKind.Contains } => $"(position({sql}, {pattern}) > 0)",
            { Kind: TextMatchKind.StartsWith } => $"startsWith({sql}, {pattern})",
            _ => $"endsWith({sql}, {pattern})",
        };
    }

    // The server's idea of case depends on its release and locale, so each character's equals are spelt out.
    private static string CaselessPattern(TextMatch match)
    {
        var classes = match.Pattern.EnumerateRunes().Distinct().ToDictionary(rune => rune, ClassOf);
        return (match.Kind is TextMatchKind.Equals or TextMatchKind.StartsWith ? "^" : "")
            + string.Concat(match.Pattern.EnumerateRunes().Select(rune => classes[rune]))
            + (match.Kind is TextMatchKind.Equals or TextMatchKind.EndsWith ? "$" : "");
    }

    private static string ClassOf(Rune rune)
    {
        string text = rune.ToString();
        var members = new StringBuilder("[");
        Span<char> other = stackalloc char[2];

        // No case mapping leaves a character's plane.
        for (int value = rune.Plane << 16; value < (rune.Plane + 1) << 16; value++)
        {
            if (Rune.TryCreate(value, out var candidate) && other[..candidate.EncodeToUtf16(other)]
                .Equals(text, StringComparison.OrdinalIgnoreCase))
            {
                members.Append(CultureInfo.InvariantCulture, $@"\x{{{value:X}}}");
            }
        }

        return members.Append(']').ToString();
    }
}
