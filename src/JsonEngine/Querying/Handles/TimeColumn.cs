using System.ComponentModel;
using JsonEngine.Querying.Handles;
using JsonEngine.Querying.Plan;

namespace JsonEngine;

/// <summary>A time of each row, inside a query. It compares like a <c>DateTimeOffset?</c>.</summary>
public readonly struct TimeColumn : IColumn
{
    private readonly Expr _value;

    internal TimeColumn(Expr value) => _value = value;

    Expr IColumn.Expr => _value;

    internal Expr Expr => _value;

    /// <summary>Whether the row has a value.</summary>
    public Condition HasValue => new(new Not(new IsNull(_value)));

    /// <summary>The column itself, so that code written for a nullable value reads the same.</summary>
    public TimeColumn Value => this;

    /// <summary>A constant.</summary>
    public static implicit operator TimeColumn(DateTimeOffset? value) => new(Literal.Of(value));

    /// <summary>A constant, local unless its kind is UTC, as in .NET.</summary>
    public static implicit operator TimeColumn(DateTime value) => new(Literal.Of(new DateTimeOffset(value)));

    /// <summary>The start of a day in UTC.</summary>
    public static implicit operator TimeColumn(DateOnly value) => new(Literal.Of(new DateTimeOffset(value, default, TimeSpan.Zero)));

    /// <summary>Whether both are equal, or both missing.</summary>
    public static Condition operator ==(TimeColumn left, TimeColumn right) => new(Exprs.Equal(left.Expr, right.Expr));

    /// <summary>Whether they differ, as a missing value does from any other.</summary>
    public static Condition operator !=(TimeColumn left, TimeColumn right) => !(left == right);

    /// <summary>Whether the left is earlier. False where either is missing.</summary>
    public static Condition operator <(TimeColumn left, TimeColumn right) => Condition.Compare(ComparisonKind.Less, left.Expr, right.Expr);

    /// <summary>Whether the left is earlier or equal. False where either is missing.</summary>
    public static Condition operator <=(TimeColumn left, TimeColumn right) =>
        Condition.Compare(ComparisonKind.LessOrEqual, left.Expr, right.Expr);

    /// <summary>Whether the left is later. False where either is missing.</summary>
    public static Condition operator >(TimeColumn left, TimeColumn right) =>
        Condition.Compare(ComparisonKind.Greater, left.Expr, right.Expr);

    /// <summary>Whether the left is later or equal. False where either is missing.</summary>
    public static Condition operator >=(TimeColumn left, TimeColumn right) =>
        Condition.Compare(ComparisonKind.GreaterOrEqual, left.Expr, right.Expr);

    /// <summary>Whether the time is <paramref name="start"/> or later, and before <paramref name="end"/>.</summary>
    public Condition IsBetween(DateTimeOffset start, DateTimeOffset end) => this >= start && this < end;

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
