using System.ComponentModel;
using JsonEngine.Querying.Handles;
using JsonEngine.Querying.Plan;

namespace JsonEngine;

/// <summary>
/// A test of each row, or a boolean column, inside a query. Combine conditions with <c>&amp;&amp;</c>, <c>||</c> and <c>!</c>.
/// A condition has no truth of its own, so it cannot steer an <c>if</c> or <c>?:</c>. A missing boolean counts as false.
/// </summary>
public readonly struct Condition : IColumn
{
    private readonly Expr _value;

    internal Condition(Expr value) => _value = value;

    Expr IColumn.Expr => _value;

    internal Expr Expr => _value;

    /// <summary>Whether the row has a value.</summary>
    public Condition HasValue => new(new Not(new IsNull(_value)));

    /// <summary>The column itself, so that code written for a nullable value reads the same.</summary>
    public Condition Value => this;

    /// <summary>A constant.</summary>
    public static implicit operator Condition(bool? value) => new(Literal.Of(value));

    /// <summary>Whether both are equal, or both missing.</summary>
    public static Condition operator ==(Condition left, Condition right) => new(Exprs.Equal(left.Expr, right.Expr));

    /// <summary>Whether they differ, as a missing value does from any other.</summary>
    public static Condition operator !=(Condition left, Condition right) => !(left == right);

    /// <summary>Whether both hold.</summary>
    public static Condition operator &(Condition left, Condition right) => new(new And(left.Expr, right.Expr));

    /// <summary>Whether either holds.</summary>
    public static Condition operator |(Condition left, Condition right)
    {
        Lambdas.NoteOr();
        return new(new Or(left.Expr, right.Expr));
    }

    /// <summary>Whether it does not hold.</summary>
    public static Condition operator !(Condition condition) => new(new Not(condition.Expr));

    /// <summary>Never decides, so that <c>||</c> records both sides.</summary>
    public static bool operator true(Condition condition)
    {
        Lambdas.NoteTruthAsked();
        return false;
    }

    /// <summary>Never decides, so that <c>&amp;&amp;</c> records both sides.</summary>
    public static bool operator false(Condition condition) => false;

    /// <inheritdoc cref="Handle.Misuse"/>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public override bool Equals(object? obj) => throw Handle.Misuse(_value);

    /// <inheritdoc cref="Handle.Misuse"/>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public override int GetHashCode() => throw Handle.Misuse(_value);

    /// <inheritdoc cref="Handle.Misuse"/>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public override string ToString() => throw Handle.Misuse(_value);

    internal static Condition Compare(ComparisonKind kind, Expr left, Expr right) => new(Exprs.Compare(kind, left, right));
}
