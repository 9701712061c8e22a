using System.ComponentModel;
using JsonEngine.Querying.Handles;
using JsonEngine.Querying.Plan;

namespace JsonEngine;

/// <summary>
/// A test of each row, or a boolean column, inside a query. Combine conditions with <c>&amp;&amp;</c>, <c>||</c> and <c>!</c>.
/// One may also steer an <c>if</c> or <c>?:</c>. A missing boolean counts as false.
/// </summary>
public readonly struct Condition : IColumn
{
    private readonly Operand _operand;

    internal Condition(Operand operand) => _operand = operand;

    internal Condition(Expr test) => _operand = new(test, IsRequired: true);

    Operand IColumn.Operand => _operand;

    ColumnType IColumn.Type => ColumnType.Boolean;

    internal Operand Operand => _operand;

    internal Expr Expr => _operand.Use(ColumnType.Boolean);

    /// <summary>Whether the row has a value.</summary>
    public Condition HasValue => new(new Not(new IsNull(Expr)));

    /// <summary>The column itself, so that code written for a nullable value reads the same.</summary>
    public Condition Value => new(_operand with { IsRequired = true });

    /// <summary>A constant.</summary>
    public static implicit operator Condition(bool? value) => new(Operand.Of(Literal.Of(value)));

    /// <summary>Whether both are equal, or both missing.</summary>
    public static Condition operator ==(Condition left, Condition right) =>
        Operand.Compare(ComparisonKind.Equal, left.Operand, right.Operand);

    /// <summary>Whether they differ, as a missing value does from any other.</summary>
    public static Condition operator !=(Condition left, Condition right) => !(left == right);

    /// <summary>Whether both hold.</summary>
    public static Condition operator &(Condition left, Condition right)
    {
        HandleRun.NoteLogic(left.Expr, isOr: false);
        return new(Logic.And(left.Expr, right.Expr));
    }

    /// <summary>Whether either holds.</summary>
    public static Condition operator |(Condition left, Condition right)
    {
        HandleRun.NoteLogic(left.Expr, isOr: true);
        return new(Logic.Or(left.Expr, right.Expr));
    }

    /// <summary>Whether it does not hold.</summary>
    public static Condition operator !(Condition condition) => new(Logic.Not(condition.Expr));

    /// <summary>Whether it is certain to hold, as a plain <see langword="true"/> is. Otherwise the query follows both ways.</summary>
    public static bool operator true(Condition condition) => HandleRun.Ask(condition.Expr, truth: true);

    /// <summary>Whether it is certain to fail, as a plain <see langword="false"/> is. Otherwise the query follows both ways.</summary>
    public static bool operator false(Condition condition) => HandleRun.Ask(condition.Expr, truth: false);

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
