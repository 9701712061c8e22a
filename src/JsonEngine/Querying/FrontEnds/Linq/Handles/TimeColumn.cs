using System.ComponentModel;
using JsonEngine.Querying.Handles;
using JsonEngine.Querying.Plan;

namespace JsonEngine;

/// <summary>A time of each row, inside a query. It compares like a <c>DateTimeOffset?</c>.</summary>
public readonly struct TimeColumn : IColumn
{
    private readonly Operand _operand;

    internal TimeColumn(Operand operand) => _operand = operand;

    Operand IColumn.Operand => _operand;

    ColumnType IColumn.Type => ColumnType.Time;

    internal Operand Operand => _operand;

    internal Expr Expr => _operand.Use(ColumnType.Time);

    /// <summary>Whether the row has a value.</summary>
    public Condition HasValue => new(new Not(new IsNull(Expr)));

    /// <summary>The column itself, so that code written for a nullable value reads the same.</summary>
    public TimeColumn Value => new(_operand with { IsRequired = true });

    /// <summary>A constant.</summary>
    public static implicit operator TimeColumn(DateTimeOffset? value) => new(Operand.Of(Literal.Of(value)));

    /// <summary>A constant, local unless its kind is UTC, as in .NET.</summary>
    public static implicit operator TimeColumn(DateTime value) => new(Operand.Of(Literal.Of(new DateTimeOffset(value))));

    /// <summary>The start of a day in UTC.</summary>
    public static implicit operator TimeColumn(DateOnly value) =>
        new(Operand.Of(Literal.Of(new DateTimeOffset(value, default, TimeSpan.Zero))));

    /// <summary>Whether both are equal, or both missing.</summary>
    public static Condition operator ==(TimeColumn left, TimeColumn right) =>
        Operand.Compare(ComparisonKind.Equal, left.Operand, right.Operand);

    /// <summary>Whether they differ, as a missing value does from any other.</summary>
    public static Condition operator !=(TimeColumn left, TimeColumn right) => !(left == right);

    /// <summary>Whether the left is earlier. False where either is missing.</summary>
    public static Condition operator <(TimeColumn left, TimeColumn right) =>
        Operand.Compare(ComparisonKind.Less, left.Operand, right.Operand);

    /// <summary>Whether the left is earlier or equal. False where either is missing.</summary>
    public static Condition operator <=(TimeColumn left, TimeColumn right) =>
        Operand.Compare(ComparisonKind.LessOrEqual, left.Operand, right.Operand);

    /// <summary>Whether the left is later. False where either is missing.</summary>
    public static Condition operator >(TimeColumn left, TimeColumn right) =>
        Operand.Compare(ComparisonKind.Greater, left.Operand, right.Operand);

    /// <summary>Whether the left is later or equal. False where either is missing.</summary>
    public static Condition operator >=(TimeColumn left, TimeColumn right) =>
        Operand.Compare(ComparisonKind.GreaterOrEqual, left.Operand, right.Operand);

    /// <summary>Whether the time is <paramref name="start"/> or later, and before <paramref name="end"/>.</summary>
    public Condition IsBetween(DateTimeOffset start, DateTimeOffset end) => this >= start && this < end;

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
