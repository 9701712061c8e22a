using System.Text.RegularExpressions;

namespace JsonEngine.Querying.Text;

/// <summary>How the keys and columns of a result get their names: as they are written, or with <c>as</c>.</summary>
internal static partial class Naming
{
    /// <summary>Takes <c>EXPR as NAME</c> apart. The name is null if there is none.</summary>
    public static (string Expression, string? Alias) Split(string text) =>
        AliasSuffix().Match(text) is { Success: true } suffix && IsOutsideQuotes(text[..suffix.Index])
            ? (text[..suffix.Index], suffix.Groups["name"].Value.Replace("\"\"", "\"", StringComparison.Ordinal))
            : (text, null);

    /// <summary>
    /// Where a whole argument is a column's name it needs no quotes, so <c>p95(latency_ms)</c> finds the metric of that name.
    /// </summary>
    public static Syntax Parse(Scope scope, string text) =>
        scope.Schema.Find(text) is null ? Parser.Parse(text) : new NameSyntax(new Place(text, 0), text, IsQuoted: true);

    public static (Syntax Syntax, string? Alias) Read(Scope scope, string text)
    {
        var (expression, alias) = scope.Schema.Find(text) is null ? Split(text) : (text, null);
        return (Parse(scope, expression), alias);
    }

    /// <summary>The quotes around a name belong to the syntax, not to the name.</summary>
    public static string Unquoted(string text) =>
        text is ['"', .. var name, '"'] && !name.Contains('"', StringComparison.Ordinal) ? name : text;

    public static string[] Unique(IEnumerable<string> names)
    {
        string[] all = [.. names];
        return all.CountBy(name => name).FirstOrDefault(pair => pair.Value > 1) is { Key: { } repeated }
            ? throw new QueryException($"Two columns of the result would be named '{repeated}'. Name one otherwise with 'as'.")
            : all;
    }

    private static bool IsOutsideQuotes(string text) =>
        text.Aggregate((char?)null, (open, next) => next == open ? null : open ?? (next is '\'' or '"' ? next : null)) is null;

    [GeneratedRegex("""(?<=\S)\s+as\s+(?:(?<name>[\w@$.]+)|"(?<name>(?:[^"]|"")+)"|'(?<name>[^']+)')\s*$""", RegexOptions.IgnoreCase)]
    private static partial Regex AliasSuffix();
}
