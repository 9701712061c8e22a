using System.Globalization;
using System.Text;
using Microsoft.CodeAnalysis.CSharp;

namespace JsonEngine.Generators.Modeling;

/// <summary>Makes C# names of JSON names.</summary>
internal static class Names
{
    /// <summary><c>latency_ms</c>, <c>latency-ms</c>, <c>latencyMs</c> and <c>LATENCY_MS</c> all give <c>LatencyMs</c>.</summary>
    public static string Pascal(string text, string fallback = "Value")
    {
        bool isShouted = !text.Any(char.IsLower);
        var name = new StringBuilder();
        bool startsWord = true;
        foreach (char character in text)
        {
            if (!char.IsLetterOrDigit(character))
            {
                startsWord = true;
                continue;
            }

            // 4.1 and 41 must not look alike.
            if (startsWord && char.IsDigit(character) && (name.Length == 0 || char.IsDigit(name[name.Length - 1])))
            {
                name.Append('_');
            }

            name.Append(startsWord ? char.ToUpperInvariant(character) : isShouted ? char.ToLowerInvariant(character) : character);
            startsWord = false;
        }

        return name.Length == 0 ? fallback : name.ToString();
    }

    public static string Camel(string name) => char.ToLowerInvariant(name[0]) + name.Substring(1);

    /// <summary>The name of an enum's member. A value made of signs alone, such as <c>&lt;=</c>, is spelled out.</summary>
    public static string Member(string value) =>
        value.Any(char.IsLetterOrDigit) ? Pascal(value) : value.Length == 0 ? "Empty" : string.Concat(value.Select(SignName));

    /// <summary>The name of one item of a list: <c>Steps</c> gives <c>Step</c>, and <c>Data</c> gives <c>DataItem</c>.</summary>
    public static string Singular(string name) => name switch
    {
        [.. var stem, 'i', 'e', 's'] when stem.Length > 1 => stem + "y",
        [_, _, .., 's' or 'x' or 'h', 'e', 's'] or [.., 's' or 'u' or 'i', 's'] => name + "Item",
        [_, .., 's'] => name.Remove(name.Length - 1),
        _ => name + "Item",
    };

    /// <summary>A project's root namespace may be its file name, with hyphens and all.</summary>
    public static string Namespace(string text) => string.Join(".", text.Split(['.'], StringSplitOptions.RemoveEmptyEntries).Select(part =>
    {
        string name = string.Concat(part.Select(character => SyntaxFacts.IsIdentifierPartCharacter(character) ? character : '_'));
        return IsIdentifier(name) ? name : $"_{name}";
    }));

    public static bool IsIdentifier(string name) =>
        SyntaxFacts.IsValidIdentifier(name) && SyntaxFacts.GetKeywordKind(name) == SyntaxKind.None;

    /// <summary>The name itself, then the name with the suffix, then with a rising number.</summary>
    public static IEnumerable<string> Candidates(string name, string? suffix = null)
    {
        yield return name;
        if (suffix is not null)
        {
            yield return name + suffix;
        }

        for (int number = 2; ; number++)
        {
            yield return name + (char.IsDigit(name[name.Length - 1]) ? "_" : "") + number.ToString(CultureInfo.InvariantCulture);
        }
    }

    private static string SignName(char sign) => sign switch
    {
        '+' => "Plus",
        '-' => "Minus",
        '*' => "Star",
        '/' => "Slash",
        '=' => "Equal",
        '<' => "Less",
        '>' => "Greater",
        '!' => "Not",
        ' ' => "Space",
        _ => $"U{(int)sign:X4}",
    };
}
