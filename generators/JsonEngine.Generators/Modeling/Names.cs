using JsonEngine.Validation;
using Microsoft.CodeAnalysis.CSharp;

namespace JsonEngine.Generators.Modeling;

/// <summary>Makes C# names of JSON names.</summary>
internal static class Names
{
    public static string Camel(string name) => char.ToLowerInvariant(name[0]) + name.Substring(1);

    /// <summary>The name of an enum's member. A value made of signs alone, such as <c>&lt;=</c>, is spelled out.</summary>
    public static string Member(string value) =>
        value.Any(char.IsLetterOrDigit) ? CSharpNames.Pascal(value) : value.Length == 0 ? "Empty" : string.Concat(value.Select(SignName));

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
