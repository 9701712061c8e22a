using System.ComponentModel;
using JsonEngine.Querying.Functions;
using JsonEngine.Querying.Handles;
using JsonEngine.Querying.Plan;

namespace JsonEngine;

/// <summary>
/// A text of each row, inside a query. It compares ordinally unless told otherwise, and no search matches a missing text.
/// </summary>
public readonly struct TextColumn : IColumn<string>
{
    private readonly Operand _operand;

    internal TextColumn(Operand operand) => _operand = operand;

    Operand IColumn.Operand => _operand;

    ColumnType IColumn.Type => ColumnType.Text;

    internal Operand Operand => _operand;

    internal Expr Expr => _operand.Use(ColumnType.Text);

    /// <summary>The number of UTF-16 units, as <see cref="string.Length"/> counts.</summary>
    public IntegerColumn Length => new(new Operand(new Length(Expr), IsRequired: true));

    /// <summary>A constant.</summary>
    public static implicit operator TextColumn(string? value) => new(new Operand(Literal.Of(value)));

    /// <summary>Whether both are equal, or both missing.</summary>
    public static Condition operator ==(TextColumn left, TextColumn right) =>
        Operand.Compare(ComparisonKind.Equal, left.Operand, right.Operand);

    /// <summary>Whether they differ, as a missing value does from any other.</summary>
    public static Condition operator !=(TextColumn left, TextColumn right) => !(left == right);

    /// <summary>Whether the text is <paramref name="value"/>.</summary>
    public Condition Equals(string value, StringComparison comparison) =>
        value is null ? this == value : Match(TextMatchKind.Equals, value, comparison);

    /// <summary>Whether the text contains <paramref name="value"/>.</summary>
    public Condition Contains(string value, StringComparison comparison = StringComparison.Ordinal) =>
        Match(TextMatchKind.Contains, value, comparison);

    /// <summary>Whether the text starts with <paramref name="value"/>.</summary>
    public Condition StartsWith(string value, StringComparison comparison = StringComparison.Ordinal) =>
        Match(TextMatchKind.StartsWith, value, comparison);

    /// <summary>Whether the text ends with <paramref name="value"/>.</summary>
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
    public override bool Equals(object? obj) => throw Handle.Misuse(_operand.Value);

    /// <inheritdoc cref="Handle.Misuse"/>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public override int GetHashCode() => throw Handle.Misuse(_operand.Value);

    /// <inheritdoc cref="Handle.Misuse"/>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public override string ToString() => throw Handle.Misuse(_operand.Value);

    private Condition Match(TextMatchKind kind, string value, StringComparison comparison)
    {
        ArgumentNullException.ThrowIfNull(value);
        return comparison is StringComparison.Ordinal or StringComparison.OrdinalIgnoreCase
            ? new(new TextMatch(kind, Expr, value, comparison == StringComparison.OrdinalIgnoreCase))
            : new(new ValueTest(Expr, CultureMatch.Of(kind, value, comparison)));
    }
}
