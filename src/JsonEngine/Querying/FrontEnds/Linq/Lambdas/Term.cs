using System.ComponentModel;

namespace JsonEngine.CompilerServices;

/// <summary>What a <see cref="Term"/> does with its operands.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public enum TermKind
{
    /// <summary>The column at a path of JSON keys.</summary>
    Column,

    /// <summary>A long, double, string, bool or null.</summary>
    Constant,

    /// <summary>Whether the operand is missing.</summary>
    IsNull,

    /// <summary>The operand, where C# would throw if it were missing.</summary>
    Value,

    /// <summary><c>!</c></summary>
    Not,

    /// <summary><c>&amp;&amp;</c></summary>
    And,

    /// <summary><c>||</c></summary>
    Or,

    /// <summary><c>==</c></summary>
    Equal,

    /// <summary><c>&lt;</c></summary>
    Less,

    /// <summary><c>&lt;=</c></summary>
    LessOrEqual,

    /// <summary><c>+</c></summary>
    Add,

    /// <summary><c>-</c></summary>
    Subtract,

    /// <summary><c>*</c></summary>
    Multiply,

    /// <summary><c>/</c></summary>
    Divide,

    /// <summary><c>%</c></summary>
    Remainder,

    /// <summary><c>??</c></summary>
    Coalesce,

    /// <summary><c>?:</c></summary>
    Conditional,

    /// <summary>A whole number as a double.</summary>
    ToNumber,

    /// <summary>A double cast to a whole number of so many bits.</summary>
    ToWhole,

    /// <summary>The length of a text or an array.</summary>
    Length,

    /// <summary>Whether an array holds a constant.</summary>
    Holds,

    /// <summary>A time's ticks.</summary>
    Ticks,

    /// <summary>A method of <see cref="System.Math"/>: its name, then its arguments.</summary>
    Math,

    /// <summary>A group's key, or the member of it that a column names.</summary>
    Key,

    /// <summary>The aggregate that a lambda over a group asks for at a position.</summary>
    Figure,

    /// <summary>A time, of which only the period of so many ticks that it falls in is read.</summary>
    Period,

    /// <summary>A number or time that is only compared with the constants after it, or ordered against so many unknown values.</summary>
    Compared,

    /// <summary>An anonymous object or a tuple: each member's name, then its column or how it is computed.</summary>
    Members,

    /// <summary>A member that is no column: its formula, then all that it reads.</summary>
    Computed,

    /// <summary>In place of a formula that there is none of.</summary>
    Unknown,

    /// <summary>A condition that has no formula, but is false wherever the operand is.</summary>
    Implies,

    /// <summary>A whole number wrapped around to 32 bits.</summary>
    ToInt32,

    /// <summary>A whole number divided by ten to a constant power, as a decimal of that scale.</summary>
    ToDecimal,

    /// <summary>The string that a JSON value is, where C# would throw for a value of another kind.</summary>
    JsonString,

    /// <summary>An ordinal test of a text: the method's name, the text, the constant to find, and whether case is ignored.</summary>
    Search,

    /// <summary>Whether a text in lower case contains a constant, and whether that is the invariant culture's lower case.</summary>
    LoweredContains,

    /// <summary>Whether a text matches a constant regular expression, with constant options.</summary>
    Matches,
}

/// <summary>A piece of a lambda, written down at compile time.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Term
{
    private Term(TermKind kind, object? value, Term[] operands) => (Kind, Value, Operands) = (kind, value, operands);

    internal TermKind Kind { get; }

    internal object? Value { get; }

    internal Term[] Operands { get; }

    internal string[] Keys => (string[])Value!;

    /// <summary>Itself, with each piece for which <paramref name="replacement"/> gives a term replaced by that.</summary>
    internal Term Replace(Func<Term, Term?> replacement) =>
        replacement(this) ?? (Operands.Length == 0 ? this : Of(Kind, Array.ConvertAll(Operands, operand => operand.Replace(replacement))));

    /// <summary>The column at a path of JSON keys, or with none the lambda's argument itself.</summary>
    public static Term Column(params string[] keys) => new(TermKind.Column, keys, []);

    /// <summary>A long, double, string, bool or null.</summary>
    public static Term Constant(object? value) => new(TermKind.Constant, value, []);

    /// <summary>An operation.</summary>
    public static Term Of(TermKind kind, params Term[] operands) => new(kind, null, operands);
}
