using System.Globalization;
using JsonEngine.Lambdas;
using Microsoft.CodeAnalysis.CSharp;

namespace JsonEngine.Generators.Lambdas;

/// <summary>
/// Writes the C# that builds a <c>Term</c>. An operation on a null operand, which stands for one that has no term, is null.
/// </summary>
internal static class Terms
{
    public static string Column(IEnumerable<string> keys) =>
        $"Term.Column({string.Join(", ", keys.Select(key => SymbolDisplay.FormatLiteral(key, quote: true)))})";

    public static string? Constant(object? value) => value switch
    {
        null => "null",
        bool flag => flag ? "true" : "false",
        int or long => string.Format(CultureInfo.InvariantCulture, "{0}L", value),
        double number when !double.IsNaN(number) && !double.IsInfinity(number) => number.ToString("R", CultureInfo.InvariantCulture) + "D",

        // Text is compared as UTF-8, which has no lone surrogates.
        string text when !text.Any(char.IsSurrogate) => SymbolDisplay.FormatLiteral(text, quote: true),
        _ => null,
    } is { } literal ? $"Term.Constant({literal})" : null;

    public static string? Of(string kind, params string?[] operands) =>
        operands.Contains(null) ? null : $"Term.Of({string.Join(", ", operands.Prepend($"TermKind.{kind}"))})";

    public static bool Has(string term, string kind) => term.Contains($"TermKind.{kind},");

    public static bool MayThrow(string term) => Has(term, "Value") || Has(term, "JsonString");

    public static string? IsPresent(string? value) => Of("Not", Of("IsNull", value));

    public static string Read(ColumnUse use)
    {
        string column = Column(use.Keys);
        return use switch
        {
            { IsWhole: true } => column,
            { HiddenLimits.Count: > 0 } => Of("Compared", [column, .. use.HiddenLimits.Select(_ => Of("Unknown"))]),
            { Period: { } ticks } => Of("Period", column, Constant(ticks)),
            { Limits.Count: > 0 } => Of("Compared", [column, .. use.Limits.Distinct().Select(Constant)]),
            _ => Of("IsNull", column),
        } ?? column;
    }
}
