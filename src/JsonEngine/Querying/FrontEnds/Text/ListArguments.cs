using System.Text.RegularExpressions;

namespace JsonEngine.Querying.Text;

/// <summary>Takes apart the arguments that list expressions.</summary>
internal static partial class ListArguments
{
    /// <summary>Splits at the commas that are outside parentheses and quotes, so that <c>model,bucket(ts, 1h)</c> is two items.</summary>
    public static string[] Split(string[]? arguments)
    {
        List<string> items = [];
        foreach (string argument in arguments ?? [])
        {
            int start = 0, depth = 0;
            char? quote = null;
            foreach (var (index, character) in argument.Index())
            {
                if (character is '\'' or '"' && (quote ?? character) == character)
                {
                    quote = quote is null ? character : null;
                }
                else if (quote is null && (depth += character == '(' ? 1 : character == ')' ? -1 : 0) == 0 && character == ',')
                {
                    items.Add(argument[start..index].Trim());
                    start = index + 1;
                }
            }

            items.Add(argument[start..].Trim());
        }

        return [.. items];
    }

    /// <summary>Reads <c>name=expression</c> or <c>expression as name</c>. Without a name, the expression is its own.</summary>
    public static (string Name, string Expression) Named(string item) =>
        Naming.Split(item) is (var expression, { } alias) ? (alias, expression)
        : NamePrefix().Match(item) is { Success: true } prefix ? (prefix.Groups[1].Value.Trim(), item[prefix.Length..])
        : (item, item);

    /// <summary>Reads <c>key[:asc|:desc]</c>.</summary>
    public static (string Key, bool Descending) Directed(string item) =>
        DirectionSuffix().Match(item) is { Success: true } suffix ? (item[..suffix.Index], suffix.Groups[1].Success) : (item, false);

    [GeneratedRegex(@"^(?!count\s+where\s)([^()'""=<>!]+)=(?!=)", RegexOptions.IgnoreCase)]
    private static partial Regex NamePrefix();

    [GeneratedRegex(@"[:\s]\s*(?:asc|(desc))$", RegexOptions.IgnoreCase)]
    private static partial Regex DirectionSuffix();
}
