using System.ComponentModel;
using JsonEngine.Querying.Handles;
using JsonEngine.Querying.Plan;

namespace JsonEngine;

/// <summary>A number of each row, inside a query. It combines like a <c>double?</c>.</summary>
public readonly struct NumberColumn : IColumn<double>
{
    private readonly Operand _operand;

    internal NumberColumn(Operand operand) => _operand = operand;

    Operand IColumn.Operand => _operand;

    ColumnType IColumn.Type => ColumnType.Number;

    internal Operand Operand => _operand;

    internal Expr Expr => _operand.Use(ColumnType.Number);

    /// <summary>Whether the row has a value.</summary>
    public Condition HasValue => new(new Not(new IsNull(Expr)));

    /// <summary>The column itself, so that code written for a nullable value reads the same.</summary>
    public NumberColumn Value => new(_operand with { IsRequired = true });

    /// <summary>A constant.</summary>
    public static implicit operator NumberColumn(long? value) => new(Operand.Of(Literal.Of(value)));

    /// <summary>A constant.</summary>
    public static implicit operator NumberColumn(double? value) => new(Operand.Of(Literal.Of(value)));

    /// <summary>A constant. With whole numbers, it is computed in single precision, as in C#.</summary>
    public static implicit operator NumberColumn(float? value) => new(Operand.Of(Literal.Of((double?)value)) with { IsSingle = true });

    /// <summary>Whether both are equal, or both missing.</summary>
    public static Condition operator ==(NumberColumn left, NumberColumn right) =>
        Operand.Compare(ComparisonKind.Equal, left.Operand, right.Operand);

    /// <summary>Whether they differ, as a missing value does from any other.</summary>
    public static Condition operator !=(NumberColumn left, NumberColumn right) => !(left == right);

    /// <summary>Whether the left is less. False where either is missing.</summary>
    public static Condition operator <(NumberColumn left, NumberColumn right) =>
        Operand.Compare(ComparisonKind.Less, left.Operand, right.Operand);

    /// <summary>Whether the left is less or equal. False where either is missing.</summary>
    public static Condition operator <=(NumberColumn left, NumberColumn right) =>
        Operand.Compare(ComparisonKind.LessOrEqual, left.Operand, right.Operand);

    /// <summary>Whether the left is greater. False where either is missing.</summary>
    public static Condition operator >(NumberColumn left, NumberColumn right) =>
        Operand.Compare(ComparisonKind.Greater, left.Operand, right.Operand);

    /// <summary>Whether the left is greater or equal. False where either is missing.</summary>
    public static Condition operator >=(NumberColumn left, NumberColumn right) =>
        Operand.Compare(ComparisonKind.GreaterOrEqual, left.Operand, right.Operand);

    /// <summary>The negated value.</summary>
    public static NumberColumn operator -(NumberColumn column) => -1L * column;

    /// <summary>The sum, missing where either is.</summary>
    public static NumberColumn operator +(NumberColumn left, NumberColumn right) =>
        new(Operand.Calculate(ArithmeticKind.Add, left.Operand, right.Operand, ColumnType.Number));

    /// <summary>The difference, missing where either is.</summary>
    public static NumberColumn operator -(NumberColumn left, NumberColumn right) =>
        new(Operand.Calculate(ArithmeticKind.Subtract, left.Operand, right.Operand, ColumnType.Number));

    /// <summary>The product, missing where either is.</summary>
    public static NumberColumn operator *(NumberColumn left, NumberColumn right) =>
        new(Operand.Calculate(ArithmeticKind.Multiply, left.Operand, right.Operand, ColumnType.Number));

    /// <summary>The quotient, missing where either is.</summary>
    public static NumberColumn operator /(NumberColumn left, NumberColumn right) =>
        new(Operand.Calculate(ArithmeticKind.Divide, left.Operand, right.Operand, ColumnType.Number));

    /// <summary>The remainder, missing where either is.</summary>
    public static NumberColumn operator %(NumberColumn left, NumberColumn right) =>
        new(Operand.Calculate(ArithmeticKind.Remainder, left.Operand, right.Operand, ColumnType.Number));

    /// <inheritdoc cref="Handle.Misuse"/>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public override bool Equals(object? obj) => throw Handle.Misuse(_operand.Value);

    /// <inheritdoc cref="Handle.Misuse"/>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public override int GetHashCode() => throw Handle.Misuse(_operand.Value);

    /// <inheritdoc cref="Handle.Misuse"/>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public override string ToString() => throw Handle.Misuse(_operand.Value);
}
