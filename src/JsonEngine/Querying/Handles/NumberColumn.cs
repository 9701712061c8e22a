using System.ComponentModel;
using JsonEngine.Querying.Handles;
using JsonEngine.Querying.Plan;

namespace JsonEngine;

/// <summary>A number of each row, inside a query. It combines like a <c>double?</c>.</summary>
public readonly struct NumberColumn : IColumn<double>
{
    private readonly Expr _value;

    internal NumberColumn(Expr value) => _value = value;

    Expr IColumn.Expr => _value;

    internal Expr Expr => _value;

    /// <summary>Whether the row has a value.</summary>
    public Condition HasValue => new(new Not(new IsNull(_value)));

    /// <summary>The column itself, so that code written for a nullable value reads the same.</summary>
    public NumberColumn Value => this;

    /// <summary>A constant.</summary>
    public static implicit operator NumberColumn(long? value) => new(Literal.Of(value));

    /// <summary>A constant.</summary>
    public static implicit operator NumberColumn(double? value) => new(Literal.Of(value));

    /// <summary>Whether both are equal, or both missing.</summary>
    public static Condition operator ==(NumberColumn left, NumberColumn right) => new(Exprs.Equal(left.Expr, right.Expr));

    /// <summary>Whether they differ, as a missing value does from any other.</summary>
    public static Condition operator !=(NumberColumn left, NumberColumn right) => !(left == right);

    /// <summary>Whether the left is less. False where either is missing.</summary>
    public static Condition operator <(NumberColumn left, NumberColumn right) =>
        Condition.Compare(ComparisonKind.Less, left.Expr, right.Expr);

    /// <summary>Whether the left is less or equal. False where either is missing.</summary>
    public static Condition operator <=(NumberColumn left, NumberColumn right) =>
        Condition.Compare(ComparisonKind.LessOrEqual, left.Expr, right.Expr);

    /// <summary>Whether the left is greater. False where either is missing.</summary>
    public static Condition operator >(NumberColumn left, NumberColumn right) =>
        Condition.Compare(ComparisonKind.Greater, left.Expr, right.Expr);

    /// <summary>Whether the left is greater or equal. False where either is missing.</summary>
    public static Condition operator >=(NumberColumn left, NumberColumn right) =>
        Condition.Compare(ComparisonKind.GreaterOrEqual, left.Expr, right.Expr);

    /// <summary>The negated value.</summary>
    public static NumberColumn operator -(NumberColumn column) => -1.0 * column;

    /// <summary>The sum, missing where either is.</summary>
    public static NumberColumn operator +(NumberColumn left, NumberColumn right) =>
        new(new Arithmetic(ColumnType.Number, ArithmeticKind.Add, left.Expr, right.Expr));

    /// <summary>The difference, missing where either is.</summary>
    public static NumberColumn operator -(NumberColumn left, NumberColumn right) =>
        new(new Arithmetic(ColumnType.Number, ArithmeticKind.Subtract, left.Expr, right.Expr));

    /// <summary>The product, missing where either is.</summary>
    public static NumberColumn operator *(NumberColumn left, NumberColumn right) =>
        new(new Arithmetic(ColumnType.Number, ArithmeticKind.Multiply, left.Expr, right.Expr));

    /// <summary>The quotient, missing where either is.</summary>
    public static NumberColumn operator /(NumberColumn left, NumberColumn right) =>
        new(new Arithmetic(ColumnType.Number, ArithmeticKind.Divide, left.Expr, right.Expr));

    /// <summary>The remainder, missing where either is.</summary>
    public static NumberColumn operator %(NumberColumn left, NumberColumn right) =>
        new(new Arithmetic(ColumnType.Number, ArithmeticKind.Remainder, left.Expr, right.Expr));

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
