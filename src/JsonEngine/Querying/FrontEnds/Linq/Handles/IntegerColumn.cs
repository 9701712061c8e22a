using System.ComponentModel;
using JsonEngine.Querying.Functions;
using JsonEngine.Querying.Handles;
using JsonEngine.Querying.Plan;

namespace JsonEngine;

/// <summary>A whole number of each row, inside a query. It combines like a <c>long?</c>.</summary>
public readonly struct IntegerColumn : IColumn<double>
{
    private readonly Operand _operand;

    internal IntegerColumn(Operand operand) => _operand = operand;

    Operand IColumn.Operand => _operand;

    ColumnType IColumn.Type => ColumnType.Integer;

    internal Operand Operand => _operand;

    internal Expr Expr => _operand.Use(ColumnType.Integer);

    /// <summary>Whether the row has a value.</summary>
    public Condition HasValue => new(new Not(new IsNull(Expr)));

    /// <summary>The column itself, so that code written for a nullable value reads the same.</summary>
    public IntegerColumn Value => new(_operand with { IsRequired = true });

    /// <summary>A constant.</summary>
    public static implicit operator IntegerColumn(long? value) => new(Operand.Of(Literal.Of(value)));

    /// <summary>The same values, where any number will do.</summary>
    public static implicit operator NumberColumn(IntegerColumn column) => new(column.Operand);

    /// <summary>Whether both are equal, or both missing.</summary>
    public static Condition operator ==(IntegerColumn left, NumberColumn right) =>
        Operand.Compare(ComparisonKind.Equal, left.Operand, right.Operand);

    /// <summary>Whether they differ, as a missing value does from any other.</summary>
    public static Condition operator !=(IntegerColumn left, NumberColumn right) => !(left == right);

    /// <summary>Whether the left is less. False where either is missing.</summary>
    public static Condition operator <(IntegerColumn left, NumberColumn right) =>
        Operand.Compare(ComparisonKind.Less, left.Operand, right.Operand);

    /// <summary>Whether the left is less or equal. False where either is missing.</summary>
    public static Condition operator <=(IntegerColumn left, NumberColumn right) =>
        Operand.Compare(ComparisonKind.LessOrEqual, left.Operand, right.Operand);

    /// <summary>Whether the left is greater. False where either is missing.</summary>
    public static Condition operator >(IntegerColumn left, NumberColumn right) =>
        Operand.Compare(ComparisonKind.Greater, left.Operand, right.Operand);

    /// <summary>Whether the left is greater or equal. False where either is missing.</summary>
    public static Condition operator >=(IntegerColumn left, NumberColumn right) =>
        Operand.Compare(ComparisonKind.GreaterOrEqual, left.Operand, right.Operand);

    /// <summary>The negated value.</summary>
    public static IntegerColumn operator -(IntegerColumn column) => 0 - column;

    /// <summary>The sum, missing where either is.</summary>
    public static IntegerColumn operator +(IntegerColumn left, IntegerColumn right) => Calculate(ArithmeticKind.Add, left, right);

    /// <summary>The sum. The query throws <see cref="OverflowException"/> where that does not fit.</summary>
    public static IntegerColumn operator checked +(IntegerColumn left, IntegerColumn right) => Checked(ArithmeticKind.Add, left, right);

    /// <summary>The difference, missing where either is.</summary>
    public static IntegerColumn operator -(IntegerColumn left, IntegerColumn right) => Calculate(ArithmeticKind.Subtract, left, right);

    /// <summary>The difference. The query throws <see cref="OverflowException"/> where that does not fit.</summary>
    public static IntegerColumn operator checked -(IntegerColumn left, IntegerColumn right) =>
        Checked(ArithmeticKind.Subtract, left, right);

    /// <summary>The product, missing where either is.</summary>
    public static IntegerColumn operator *(IntegerColumn left, IntegerColumn right) => Calculate(ArithmeticKind.Multiply, left, right);

    /// <summary>The product. The query throws <see cref="OverflowException"/> where that does not fit.</summary>
    public static IntegerColumn operator checked *(IntegerColumn left, IntegerColumn right) =>
        Checked(ArithmeticKind.Multiply, left, right);

    /// <summary>The quotient, missing where either is or the divisor is zero.</summary>
    public static IntegerColumn operator /(IntegerColumn left, IntegerColumn right) => Calculate(ArithmeticKind.Divide, left, right);

    /// <summary>The remainder, missing where either is or the divisor is zero.</summary>
    public static IntegerColumn operator %(IntegerColumn left, IntegerColumn right) => Calculate(ArithmeticKind.Remainder, left, right);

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
    public override bool Equals(object? obj) => throw Handle.Misuse(_operand.Value);

    /// <inheritdoc cref="Handle.Misuse"/>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public override int GetHashCode() => throw Handle.Misuse(_operand.Value);

    /// <inheritdoc cref="Handle.Misuse"/>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public override string ToString() => throw Handle.Misuse(_operand.Value);

    private static IntegerColumn Calculate(ArithmeticKind kind, IntegerColumn left, IntegerColumn right) =>
        new(Operand.Calculate(kind, left.Operand, right.Operand, ColumnType.Integer));

    private static IntegerColumn Checked(ArithmeticKind kind, IntegerColumn left, IntegerColumn right)
    {
        var result = Operand.Calculate(kind, left.Operand, right.Operand, ColumnType.Integer);
        return new(result with { Value = new CheckedArithmetic((Arithmetic)result.Value!) });
    }
}
