using System.ComponentModel;
using JsonEngine.Querying.Handles;
using JsonEngine.Querying.Plan;

namespace JsonEngine;

/// <summary>A whole number of each row, inside a query. It combines like a <c>long?</c>.</summary>
public readonly struct IntegerColumn : IColumn<double>
{
    private readonly Expr _value;

    internal IntegerColumn(Expr value) => _value = value;

    Expr IColumn.Expr => _value;

    internal Expr Expr => _value;

    /// <summary>Whether the row has a value.</summary>
    public Condition HasValue => new(new Not(new IsNull(_value)));

    /// <summary>The column itself, so that code written for a nullable value reads the same.</summary>
    public IntegerColumn Value => this;

    /// <summary>A constant.</summary>
    public static implicit operator IntegerColumn(long? value) => new(Literal.Of(value));

    /// <summary>The same values, where any number will do.</summary>
    public static implicit operator NumberColumn(IntegerColumn column) => new(column.Expr);

    /// <summary>Whether both are equal, or both missing.</summary>
    public static Condition operator ==(IntegerColumn left, NumberColumn right) => new(Exprs.Equal(left.Expr, right.Expr));

    /// <summary>Whether they differ, as a missing value does from any other.</summary>
    public static Condition operator !=(IntegerColumn left, NumberColumn right) => !(left == right);

    /// <summary>Whether the left is less. False where either is missing.</summary>
    public static Condition operator <(IntegerColumn left, NumberColumn right) =>
        Condition.Compare(ComparisonKind.Less, left.Expr, right.Expr);

    /// <summary>Whether the left is less or equal. False where either is missing.</summary>
    public static Condition operator <=(IntegerColumn left, NumberColumn right) =>
        Condition.Compare(ComparisonKind.LessOrEqual, left.Expr, right.Expr);

    /// <summary>Whether the left is greater. False where either is missing.</summary>
    public static Condition operator >(IntegerColumn left, NumberColumn right) =>
        Condition.Compare(ComparisonKind.Greater, left.Expr, right.Expr);

    /// <summary>Whether the left is greater or equal. False where either is missing.</summary>
    public static Condition operator >=(IntegerColumn left, NumberColumn right) =>
        Condition.Compare(ComparisonKind.GreaterOrEqual, left.Expr, right.Expr);

    /// <summary>The negated value.</summary>
    public static IntegerColumn operator -(IntegerColumn column) => 0 - column;

    /// <summary>The sum, missing where either is.</summary>
    public static IntegerColumn operator +(IntegerColumn left, IntegerColumn right) =>
        new(Exprs.Calculate(ArithmeticKind.Add, left.Expr, right.Expr));

    /// <summary>The difference, missing where either is.</summary>
    public static IntegerColumn operator -(IntegerColumn left, IntegerColumn right) =>
        new(Exprs.Calculate(ArithmeticKind.Subtract, left.Expr, right.Expr));

    /// <summary>The product, missing where either is.</summary>
    public static IntegerColumn operator *(IntegerColumn left, IntegerColumn right) =>
        new(Exprs.Calculate(ArithmeticKind.Multiply, left.Expr, right.Expr));

    /// <summary>The quotient, missing where either is or the divisor is zero.</summary>
    public static IntegerColumn operator /(IntegerColumn left, IntegerColumn right) =>
        new(Exprs.Calculate(ArithmeticKind.Divide, left.Expr, right.Expr));

    /// <summary>The remainder, missing where either is or the divisor is zero.</summary>
    public static IntegerColumn operator %(IntegerColumn left, IntegerColumn right) =>
        new(Exprs.Calculate(ArithmeticKind.Remainder, left.Expr, right.Expr));

    /// <summary>The sum, with a fraction.</summary>
    public static NumberColumn operator +(IntegerColumn left, NumberColumn right) => (NumberColumn)left + right;

    /// <summary>The sum, with a fraction.</summary>
    public static NumberColumn operator +(NumberColumn left, IntegerColumn right) => left + (NumberColumn)right;

    /// <summary>The difference, with a fraction.</summary>
    public static NumberColumn operator -(IntegerColumn left, NumberColumn right) => (NumberColumn)left - right;

    /// <summary>The difference, with a fraction.</summary>
    public static NumberColumn operator -(NumberColumn left, IntegerColumn right) => left - (NumberColumn)right;

    /// <summary>The product, with a fraction.</summary>
    public static NumberColumn operator *(IntegerColumn left, NumberColumn right) => (NumberColumn)left * right;

    /// <summary>The product, with a fraction.</summary>
    public static NumberColumn operator *(NumberColumn left, IntegerColumn right) => left * (NumberColumn)right;

    /// <summary>The quotient, with a fraction.</summary>
    public static NumberColumn operator /(IntegerColumn left, NumberColumn right) => (NumberColumn)left / right;

    /// <summary>The quotient, with a fraction.</summary>
    public static NumberColumn operator /(NumberColumn left, IntegerColumn right) => left / (NumberColumn)right;

    /// <summary>The remainder, with a fraction.</summary>
    public static NumberColumn operator %(IntegerColumn left, NumberColumn right) => (NumberColumn)left % right;

    /// <summary>The remainder, with a fraction.</summary>
    public static NumberColumn operator %(NumberColumn left, IntegerColumn right) => left % (NumberColumn)right;

    /// <inheritdoc cref="Handle.Misuse"/>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public override bool Equals(object? obj) => throw Handle.Misuse(_value);

    /// <inheritdoc cref="Handle.Misuse"/>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public override int GetHashCode() => throw Handle.Misuse(_value);

    /// <inheritdoc cref="Handle.Misuse"/>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public override string ToString() => throw Handle.Misuse(_value);
}
