using System.Globalization;
using JsonEngine.Querying.Functions;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Handles;

/// <summary>A search in text by the rules of a culture.</summary>
internal sealed record CultureMatch(TextMatchKind Kind, string Pattern, CompareInfo Culture, CompareOptions Options) : IValueTest
{
    public static CultureMatch Of(TextMatchKind kind, string pattern, StringComparison comparison) => comparison switch
    {
        StringComparison.CurrentCulture => new(kind, pattern, CultureInfo.CurrentCulture.CompareInfo, CompareOptions.None),
        StringComparison.CurrentCultureIgnoreCase => new(kind, pattern, CultureInfo.CurrentCulture.CompareInfo, CompareOptions.IgnoreCase),
        StringComparison.InvariantCulture => new(kind, pattern, CultureInfo.InvariantCulture.CompareInfo, CompareOptions.None),
        StringComparison.InvariantCultureIgnoreCase =>
            new(kind, pattern, CultureInfo.InvariantCulture.CompareInfo, CompareOptions.IgnoreCase),
        _ => throw new ArgumentOutOfRangeException(nameof(comparison)),
    };

    public bool Holds(object value) => Kind switch
    {
        TextMatchKind.Equals => Culture.Compare((string)value, Pattern, Options) == 0,
        TextMatchKind.Contains => Culture.IndexOf((string)value, Pattern, Options) >= 0,
        TextMatchKind.StartsWith => Culture.IsPrefix((string)value, Pattern, Options),
        _ => Culture.IsSuffix((string)value, Pattern, Options),
    };

    public Expr? AsPlan(Expr operand) => null;

    public override string ToString() => $"matches {Literal.Of(Pattern)} by a culture's rules";
}
