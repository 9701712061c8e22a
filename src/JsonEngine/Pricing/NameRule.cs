using System.Text.RegularExpressions;

namespace JsonEngine.Pricing;

/// <summary>Tells whether a name, in lower case, is one of a model's or a provider's.</summary>
internal delegate bool NameRule(string name);

internal static class NameRules
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1);

    public static NameRule Is(string text) => name => name.Equals(text, StringComparison.OrdinalIgnoreCase);

    public static NameRule Starts(string text) => name => name.StartsWith(text, StringComparison.OrdinalIgnoreCase);

    public static NameRule Ends(string text) => name => name.EndsWith(text, StringComparison.OrdinalIgnoreCase);

    public static NameRule Has(string text) => name => name.Contains(text, StringComparison.OrdinalIgnoreCase);

    public static NameRule Matches(string pattern) => new Regex(pattern, RegexOptions.CultureInvariant, Patience).IsMatch;

    public static NameRule Any(params NameRule[] rules) => name => Array.Exists(rules, rule => rule(name));

    public static NameRule All(params NameRule[] rules) => name => Array.TrueForAll(rules, rule => rule(name));
}
