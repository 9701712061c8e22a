using System.Globalization;
using JsonEngine.Generators.Model;
using JsonEngine.Validation;
using Microsoft.CodeAnalysis.CSharp;

namespace JsonEngine.Generators.Modeling;

/// <summary>Spells values in C#.</summary>
internal static class Literals
{
    public static string Of(string text) => SymbolDisplay.FormatLiteral(text, quote: true);

    public static string Of(long value) => value.ToString(CultureInfo.InvariantCulture);

    /// <summary>A JSON value as a constant of the given kind, or null when it is none.</summary>
    public static string? Of(SchemaValue value, ValueKind kind) => (kind, value.Kind) switch
    {
        (ValueKind.Boolean, JsonKinds.Boolean) => value.Text,
        (ValueKind.Integer, JsonKinds.Integer) when value.AsInteger is { } integer => Of(integer),
        (ValueKind.Decimal, JsonKinds.Integer or JsonKinds.Fraction) when value.AsDecimal is not null => $"{value.Text}m",
        (ValueKind.Number, JsonKinds.Integer or JsonKinds.Fraction) when value.AsDecimal is not null =>
            value.Text.Length < 10 ? value.Text : $"{value.Text}d",
        (ValueKind.String, JsonKinds.String) => Of(value.Text),
        _ => null,
    };

    /// <summary>A JSON object as a raw string literal, which needs no escapes.</summary>
    public static string OfJson(string json) => json.Contains("\"\"\"") ? Of(json) : $"\"\"\"{json}\"\"\"";
}
