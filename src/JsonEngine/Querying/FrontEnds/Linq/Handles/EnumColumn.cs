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
    private readonly Operand _operand;

    internal EnumColumn(Operand operand) => _operand = operand;

    Operand IColumn.Operand => _operand;

    ColumnType IColumn.Type => ColumnType.Integer;

    internal Operand Operand => _operand;

    internal Expr Expr => _operand.Use(ColumnType.Integer);

    /// <summary>Whether the row has a value.</summary>
    public Condition HasValue => new(new Not(new IsNull(Expr)));

    /// <summary>The column itself, so that code written for a nullable value reads the same.</summary>
    public EnumColumn<TEnum> Value => new(_operand with { IsRequired = true });

    /// <summary>A constant.</summary>
    public static implicit operator EnumColumn<TEnum>(TEnum? value) =>
        new(Operand.Of(Literal.Of(value is { } member ? Unsafe.BitCast<TEnum, int>(member) : (long?)null)));

    /// <summary>Whether both are equal, or both missing.</summary>
    public static Condition operator ==(EnumColumn<TEnum> left, EnumColumn<TEnum> right) =>
        Operand.Compare(ComparisonKind.Equal, left.Operand, right.Operand);

    /// <summary>Whether they differ, as a missing value does from any other.</summary>
    public static Condition operator !=(EnumColumn<TEnum> left, EnumColumn<TEnum> right) => !(left == right);

    /// <summary>Whether the left is declared earlier. False where either is missing.</summary>
    public static Condition operator <(EnumColumn<TEnum> left, EnumColumn<TEnum> right) =>
        Operand.Compare(ComparisonKind.Less, left.Operand, right.Operand);

    /// <summary>Whether the left is declared earlier or equal. False where either is missing.</summary>
    public static Condition operator <=(EnumColumn<TEnum> left, EnumColumn<TEnum> right) =>
        Operand.Compare(ComparisonKind.LessOrEqual, left.Operand, right.Operand);

    /// <summary>Whether the left is declared later. False where either is missing.</summary>
    public static Condition operator >(EnumColumn<TEnum> left, EnumColumn<TEnum> right) =>
        Operand.Compare(ComparisonKind.Greater, left.Operand, right.Operand);

    /// <summary>Whether the left is declared later or equal. False where either is missing.</summary>
    public static Condition operator >=(EnumColumn<TEnum> left, EnumColumn<TEnum> right) =>
        Operand.Compare(ComparisonKind.GreaterOrEqual, left.Operand, right.Operand);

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
