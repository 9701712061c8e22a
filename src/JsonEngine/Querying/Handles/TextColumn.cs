using System.ComponentModel;
using JsonEngine.Querying.Handles;
using JsonEngine.Querying.Plan;

namespace JsonEngine;

/// <summary>A text of each row, inside a query. It compares ordinally, and no search matches a missing text.</summary>
public readonly struct TextColumn : IColumn<string>
{
    private readonly Expr _value;

    internal TextColumn(Expr value) => _value = value;

    Expr IColumn.Expr => _value;

    internal Expr Expr => _value;

    /// <summary>The number of UTF-16 units, as <see cref="string.Length"/> counts.</summary>
    public IntegerColumn Length => new(new Length(_value));

    /// <summary>A constant.</summary>
    public static implicit operator TextColumn(string? value) => new(Literal.Of(value));

    /// <summary>Whether both are equal, or both missing.</summary>
    public static Condition operator ==(TextColumn left, TextColumn right) => new(Exprs.Equal(left.Expr, right.Expr));

    /// <summary>Whether they differ, as a missing value does from any other.</summary>
    public static Condition operator !=(TextColumn left, TextColumn right) => !(left == right);

    /// <summary>Whether the text is <paramref name="value"/>. The comparison is ordinal, with or without case.</summary>
    public Condition Equals(string value, StringComparison comparison) => Match(TextMatchKind.Equals, value, comparison);

    /// <summary>Whether the text contains <paramref name="value"/>. The comparison is ordinal, with or without case.</summary>
    public Condition Contains(string value, StringComparison comparison = StringComparison.Ordinal) =>
        Match(TextMatchKind.Contains, value, comparison);

    /// <summary>Whether the text starts with <paramref name="value"/>. The comparison is ordinal, with or without case.</summary>
    public Condition StartsWith(string value, StringComparison comparison = StringComparison.Ordinal) =>
        Match(TextMatchKind.StartsWith, value, comparison);

    /// <summary>Whether the text ends with <paramref name="value"/>. The comparison is ordinal, with or without case.</summary>
    public Condition EndsWith(string value, StringComparison comparison = StringComparison.Ordinal) =>
        Match(TextMatchKind.EndsWith, value, comparison);

    /// <summary>Whether the text contains a character.</summary>
    public Condition Contains(char value) => Contains(value.ToString());

    /// <summary>Whether the text starts with a character.</summary>
    public Condition StartsWith(char value) => StartsWith(value.ToString());

    /// <summary>Whether the text ends with a character.</summary>
    public Condition EndsWith(char value) => EndsWith(value.ToString());

    /// <summary>Whether the text is <paramref name="value"/>.</summary>
    public Condition Equals(string? value) => this == value;

    /// <inheritdoc cref="Handle.Misuse"/>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public override bool Equals(object? obj) => throw Handle.Misuse(_value);

    /// <inheritdoc cref="Handle.Misuse"/>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public override int GetHashCode() => throw Handle.Misuse(_value);

    /// <inheritdoc cref="Handle.Misuse"/>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public override string ToString() => throw Handle.Misuse(_value);

    private Condition Match(TextMatchKind kind, string value, StringComparison comparison)
    {
        ArgumentNullException.ThrowIfNull(value);
        return comparison is StringComparison.Ordinal or StringComparison.OrdinalIgnoreCase
            ? new(new TextMatch(kind, _value, value, comparison == StringComparison.OrdinalIgnoreCase))
            : throw new ArgumentException("Queries compare text ordinally: use Ordinal or OrdinalIgnoreCase.", nameof(comparison));
    }
}
