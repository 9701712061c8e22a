using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace JsonEngine.ClickHouse.Sql;

/// <summary>Writes names and constants. A backquote in the SQL always delimits a name, as those within text are escaped.</summary>
internal static partial class SqlText
{
    public static string Name(string name) => Enclose(name, '`');

    public static string Quote(string text) => Enclose(text, '\'');

    public static string Digits(long value) => value.ToString(CultureInfo.InvariantCulture);

    /// <summary>A bare constant would take the narrowest type, and arithmetic with it too.</summary>
    public static string Integer(long value) => $"toInt64({Digits(value)})";

    public static string Number(double value) => value switch
    {
        double.NaN => "nan",
        double.PositiveInfinity => "inf",
        double.NegativeInfinity => "-inf",
        0 => double.IsNegative(value) ? "-0.0" : "0.0",

        // The server's parser refuses subnormal numbers.
        _ when double.IsSubnormal(value) => $"({Number(Math.ScaleB(value, 100))} / {Number(Math.ScaleB(1, 100))})",
        _ =>
            value.ToString("R", CultureInfo.InvariantCulture) is var digits && digits.AsSpan().ContainsAny('.', 'E')
                ? digits
                : $"{digits}.0",
    };

    public static bool IsConstant(string sql) => !sql.Contains('`');

    /// <summary>
    /// A constant as a full column. Old servers fail on constants that pass between shards, and new ones take them for positions.
    /// </summary>
    public static string Dense(string sql) => IsConstant(sql) ? $"materialize({sql})" : sql;

    public static IEnumerable<string> NamesIn(string sql) => QuotedName().Matches(sql).Select(match => match.Value).Distinct();

    /// <summary>Never with NOT: old servers drop the parentheses around it when they pass a query on to a shard.</summary>
    public static string Negate(string condition) =>
        NullTest().IsMatch(condition) ? $"isNotNull{condition["isNull".Length..]}" : $"({condition} = 0)";

    /// <summary>All of the conditions that are given; null for none.</summary>
    public static string? All(params IEnumerable<string?> conditions) => Join(" AND ", conditions);

    /// <summary>Any of the conditions that are given; null for none.</summary>
    public static string? Any(params IEnumerable<string?> conditions) => Join(" OR ", conditions);

    private static string? Join(string word, IEnumerable<string?> conditions) => conditions.OfType<string>().Distinct().ToList() switch
    {
        [] => null,
        [var only] => only,
        var several => $"({string.Join(word, several)})",
    };

    private static string Enclose(string text, char quote)
    {
        var sql = new StringBuilder().Append(quote);
        foreach (char character in text)
        {
            _ = character switch
            {
                '\\' => sql.Append(@"\\"),
                '\'' or '`' or < ' ' or '\x7F' => sql.Append(CultureInfo.InvariantCulture, $@"\x{(int)character:X2}"),
                _ => sql.Append(character),
            };
        }

        return sql.Append(quote).ToString();
    }

    [GeneratedRegex(@"\AisNull\(`[^`]*`\)\z")]
    private static partial Regex NullTest();

    [GeneratedRegex("`[^`]*`")]
    private static partial Regex QuotedName();
}
