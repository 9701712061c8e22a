using JsonEngine.Columns;
using JsonEngine.CompilerServices;
using JsonEngine.Querying.Functions;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Lambdas;

/// <summary>
/// Turns a formula of decimals into one of integers with a fixed scale. Beside it goes the scale that C# would show the value with, since a
/// sum keeps the greatest, and since dividing makes that depend on the value.
/// </summary>
internal static class DecimalFormulas
{
    /// <summary>Null if it is not a formula of decimals, or could need more than one word.</summary>
    public static PackedDecimals? Bind(Term term, TableSchema schema) =>
        Of(term, schema) is var (digits, scale, shown) ? PackedDecimals.Of(digits, scale, shown) : null;

    private static Scaled? Of(Term term, TableSchema schema) => (term.Kind, term.Operands) switch
    {
        (TermKind.ToDecimal, [var whole, { Value: long scale }]) when Formulas.Bind(whole, schema) is { Type: ColumnType.Integer } digits =>
            new Scaled(digits, (int)scale, Literal.Of(scale)),
        (TermKind.Value, [var value]) when Of(value, schema) is { } present => present with { Digits = new Present(present.Digits) },
        (TermKind.Conditional, [var test, var first, var second]) when Formulas.Bind(test, schema) is { } condition
            && Of(first, schema) is { } a && Of(second, schema) is { } b => Choose(condition, a, b),
        (_, [var left, var right]) when Of(left, schema) is { } a && Of(right, schema) is { } b => Combine(term.Kind, a, b),
        _ => null,
    } is { Scale: <= PackedDecimals.MostScale } result ? result : null;

    private static Scaled? Combine(TermKind kind, Scaled a, Scaled b)
    {
        int scale = Math.Max(a.Scale, b.Scale);
        return kind switch
        {
            TermKind.Add or TermKind.Subtract => new(
                Exprs.Calculate(kind == TermKind.Add ? ArithmeticKind.Add : ArithmeticKind.Subtract, a.At(scale), b.At(scale)),
                scale,
                Greater(a.Shown, b.Shown)),
            TermKind.Multiply => new(
                Exprs.Calculate(ArithmeticKind.Multiply, a.Digits, b.Digits),
                a.Scale + b.Scale,
                (a.Shown, b.Shown) is (Literal { Value: long x }, Literal { Value: long y })
                    ? Literal.Of(x + y)
                    : Exprs.Calculate(ArithmeticKind.Add, a.Shown, b.Shown)),
            TermKind.Divide when b is { Digits: Literal { Value: long divisor }, Scale: 0 }
                && PackedDecimals.PowersOfTen.IndexOf(divisor) is >= 0 and var zeros =>
                new(a.Digits, a.Scale + zeros, Greater(a.Shown, new ShownScale(a.Digits, a.Scale + zeros))),
            TermKind.Coalesce => Choose(new IsNull(a.Digits), b, a),
            _ => null,
        };
    }

    private static Scaled Choose(Expr condition, Scaled a, Scaled b)
    {
        int scale = Math.Max(a.Scale, b.Scale);
        var shown = a.Shown is Literal && a.Shown == b.Shown ? a.Shown : Logic.Choose(condition, a.Shown, b.Shown);
        return new(Logic.Choose(condition, a.At(scale), b.At(scale)), scale, shown);
    }

    private static Expr Greater(Expr a, Expr b) => (a, b) switch
    {
        (Literal { Value: long x }, Literal { Value: long y }) => Literal.Of(Math.Max(x, y)),
        (Literal { Value: 0L }, _) => b,
        _ => new MathCall(nameof(Math.Max), a, b),
    };

    private sealed record Scaled(Expr Digits, int Scale, Expr Shown)
    {
        public Expr At(int scale) => scale == Scale
            ? Digits
            : Exprs.Calculate(ArithmeticKind.Multiply, Digits, Literal.Of(PackedDecimals.PowersOfTen[scale - Scale]));
    }
}
