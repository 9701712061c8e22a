using System.IO.Hashing;
using System.Text;
using System.Text.RegularExpressions;

namespace JsonEngine.ClickHouse.Tables;

/// <summary>
/// Names the column of a path, as in <c>metrics__latency_ms</c>. A dot would make ClickHouse see a nested table or a subcolumn.
/// </summary>
internal static partial class ColumnNames
{
    private const int LongestName = 100;

    // Old servers drop the quotes around these when they pass a query on to a shard.
    private static readonly HashSet<string> Keywords = new(StringComparer.OrdinalIgnoreCase)
    {
        "all", "and", "case", "distinct", "false", "from", "inf", "infinity",
        "interval", "nan", "not", "null", "or", "select", "top", "true", "with",
    };

    /// <summary>
    /// No two paths share a name, and none starts with an underscore or has three in a row: those are left for other columns.
    /// </summary>
    public static string Of(IEnumerable<string> keys)
    {
        string name = string.Join("__", keys.Select(Plain));
        return name.Length > LongestName || Keywords.Contains(name) ? Hashed(name) : name;
    }

    /// <summary>The text itself if it is a plain word, and otherwise one that resembles it and stands for it alone.</summary>
    public static string Plain(string text) => text.Length <= LongestName && PlainWord().IsMatch(text) ? text : Hashed(text);

    private static string Hashed(string text)
    {
        string letters = OtherCharacters().Replace(text, "_");
        letters = letters[..Math.Min(letters.Length, LongestName / 2)].Trim('_');
        string start = letters is [>= 'A', ..] ? letters : $"x{letters}";
        return $"{start}_{XxHash32.HashToUInt32(Encoding.UTF8.GetBytes(text)):x8}";
    }

    [GeneratedRegex(@"\A[A-Za-z][A-Za-z0-9]*(_[A-Za-z0-9]+)*\z")]
    private static partial Regex PlainWord();

    [GeneratedRegex("[^A-Za-z0-9]+")]
    private static partial Regex OtherCharacters();
}
