using System.Globalization;
using System.Text.RegularExpressions;
using JsonEngine.Columns;
using JsonEngine.CompilerServices;
using JsonEngine.Querying.Functions;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Lambdas;

/// <summary>Turns the terms that the compiler wrote down into the plan's expressions.</summary>
internal static class Formulas
{
    /// <summary>Null if a column is stored in a way that the plan cannot compute with, as JSON is.</summary>
    public static Expr? Bind(Term term, TableSchema schema)
    {
        if (term.Kind == TermKind.Column)
        {
            return BoundFacts.Find(schema, term.Keys, out bool isExact) is { Type: not ColumnType.Json } column && isExact
                ? new ColumnRef(column)
                : null;
        }

        if (term is { Kind: TermKind.JsonString, Operands: [{ Kind: TermKind.Column } json] })
        {
            return BoundFacts.Find(schema, json.Keys, out bool isExact) is { Type: ColumnType.Json } column && isExact
                ? new JsonString(new ColumnRef(column))
                : null;
        }

        var bound = Array.ConvertAll(term.Operands, operand => Bind(operand, schema));
        return Array.Exists(bound, operand => operand is null) ? null : Combine(term, bound!);
    }

    private static TextMatchKind SearchOf(string method) => method switch
    {
        nameof(string.Contains) => TextMatchKind.Contains,
        nameof(string.StartsWith) => TextMatchKind.StartsWith,
        nameof(string.EndsWith) => TextMatchKind.EndsWith,
        _ => TextMatchKind.Equals,
    };

    private static Expr? Combine(Term term, Expr[] operands) => (term.Kind, operands) switch
    {
        (TermKind.Constant, _) => term.Value switch
        {
            long whole => Literal.Of(whole),
            double number => Literal.Of(number),
            string text => Literal.Of(text),
            bool flag => Literal.Of(flag),
            _ => Literal.Of((long?)null),
        },
        (TermKind.IsNull, [var value]) => new IsNull(value),
        (TermKind.Value, [var value]) => new Present(value),
        (TermKind.Not, [var value]) => Logic.Not(value),
        (TermKind.And, [var left, var right]) => Logic.And(left, right),
        (TermKind.Or, [var left, var right]) => Logic.Or(left, right),
        (TermKind.Equal, [var left, var right]) => Exprs.Equal(left, right),
        (TermKind.Less, [var left, var right]) => Exprs.Compare(ComparisonKind.Less, left, right),
        (TermKind.LessOrEqual, [var left, var right]) => Exprs.Compare(ComparisonKind.LessOrEqual, left, right),
        (TermKind.Add, [var left, var right]) => Exprs.Calculate(ArithmeticKind.Add, left, right),
        (TermKind.Subtract, [var left, var right]) => Exprs.Calculate(ArithmeticKind.Subtract, left, right),
        (TermKind.Multiply, [var left, var right]) => Exprs.Calculate(ArithmeticKind.Multiply, left, right),
        (TermKind.Divide, [var left, var right]) => Exprs.Calculate(ArithmeticKind.Divide, left, right),
        (TermKind.Remainder, [var left, var right]) => Exprs.Calculate(ArithmeticKind.Remainder, left, right),
        (TermKind.Coalesce, [var value, var fallback]) when Blend.CommonType(value, fallback) is not null => new Coalesce(value, fallback),
        (TermKind.Conditional, [var condition, var first, var second]) when Blend.CommonType(first, second) is not null =>
            Logic.Choose(condition, first, second),
        (TermKind.ToNumber, [var value]) => new Arithmetic(ColumnType.Number, ArithmeticKind.Multiply, value, Literal.Of(1.0)),
        (TermKind.ToWhole, [var value, Literal { Value: long bits }]) => new ToWhole(value, IsNarrow: bits == 32),
        (TermKind.ToInt32, [var value]) => new ToInt32(value),
        (TermKind.Search, [Literal { Value: string name }, var text, Literal { Value: string part }, Literal { Value: long anyCase }]) =>
            new TextMatch(SearchOf(name), text, part, IgnoreCase: anyCase == 1),
        (TermKind.LoweredContains, [var text, Literal { Value: string part }, Literal { Value: long isInvariant }]) =>
            new LoweredContains(text, part, (isInvariant == 1 ? CultureInfo.InvariantCulture : CultureInfo.CurrentCulture).TextInfo),
        (TermKind.Matches, [var text, Literal { Value: string pattern }, Literal { Value: long options }]) =>
            RegexCall.TryCreate(text, pattern, (RegexOptions)options),
        (TermKind.Ticks, [var time]) => new Ticks(time),
        (TermKind.Math, [Literal { Value: string name }, var left, .. var rest]) => new MathCall(name, left, rest.FirstOrDefault()),
        (TermKind.Length, [var value]) => new Length(value),
        (TermKind.Holds, [var list, var item]) when (list is Present present ? present.Operand : list) is
            ColumnRef { Column.Elements: { IsSingleValue: true } elements } column =>
            Logic.And(Logic.Not(new IsNull(list)), new AnyElement(column, Exprs.Equal(new ColumnRef(elements[0]), item))),
        _ => null,
    };
}
