using System.ComponentModel;
using System.Runtime.CompilerServices;
using JsonEngine.Querying.Handles;
using JsonEngine.Querying.Plan;

namespace JsonEngine;

/// <summary>An enum value of each row, inside a query. It compares and sorts like the enum.</summary>
/// <typeparam name="TEnum">The generated enum.</typeparam>
public readonly struct EnumColumn<TEnum> : IColumn<TEnum>
    where TEnum : struct, Enum
{
    private readonly Expr _value;

    internal EnumColumn(Expr value) => _value = value;

    Expr IColumn.Expr => _value;

    internal Expr Expr => _value;

    /// <summary>Whether the row has a value.</summary>
    public Condition HasValue => new(new Not(new IsNull(_value)));

    /// <summary>The column itself, so that code written for a nullable value reads the same.</summary>
    public EnumColumn<TEnum> Value => this;

    /// <summary>A constant.</summary>
    public static implicit operator EnumColumn<TEnum>(TEnum? value) =>
        new(Literal.Of(value is { } member ? Unsafe.BitCast<TEnum, int>(member) : (long?)null));

    /// <summary>Whether both are equal, or both missing.</summary>
    public static Condition operator ==(EnumColumn<TEnum> left, EnumColumn<TEnum> right) => new(Exprs.Equal(left.Expr, right.Expr));

    /// <summary>Whether they differ, as a missing value does from any other.</summary>
    public static Condition operator !=(EnumColumn<TEnum> left, EnumColumn<TEnum> right) => !(left == right);

    /// <summary>Whether the left is declared earlier. False where either is missing.</summary>
    public static Condition operator <(EnumColumn<TEnum> left, EnumColumn<TEnum> right) =>
        Condition.Compare(ComparisonKind.Less, left.Expr, right.Expr);

    /// <summary>Whether the left is declared earlier or equal. False where either is missing.</summary>
    public static Condition operator <=(EnumColumn<TEnum> left, EnumColumn<TEnum> right) =>
        Condition.Compare(ComparisonKind.LessOrEqual, left.Expr, right.Expr);

    /// <summary>Whether the left is declared later. False where either is missing.</summary>
    public static Condition operator >(EnumColumn<TEnum> left, EnumColumn<TEnum> right) =>
        Condition.Compare(ComparisonKind.Greater, left.Expr, right.Expr);

    /// <summary>Whether the left is declared later or equal. False where either is missing.</summary>
    public static Condition operator >=(EnumColumn<TEnum> left, EnumColumn<TEnum> right) =>
        Condition.Compare(ComparisonKind.GreaterOrEqual, left.Expr, right.Expr);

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
