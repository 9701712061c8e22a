using JsonEngine.Columns;
using JsonEngine.Loading;

namespace JsonEngine.Querying.Plan;

/// <summary>
/// A value for each row. Missing values follow C#: they spread through arithmetic, equal each other, and make an
/// ordering comparison false. Conditions are never missing. Expressions that mean the same are equal.
/// </summary>
internal abstract record Expr(ColumnType Type)
{
    public virtual IEnumerable<Expr> Operands => [];

    /// <summary>The columns of <paramref name="schema"/> that the expression reads, by index.</summary>
    public IEnumerable<int> ColumnsOf(TableSchema schema) => this is ColumnRef reference
        ? schema.Contains(reference.Column) ? [reference.Column.Index] : []
        : Operands.SelectMany(operand => operand.ColumnsOf(schema));

    public sealed override string ToString() => ExprText.Of(this);
}

/// <summary>A column of the current rows or, inside <see cref="AnyElement"/>, of the rows that hold the list.</summary>
internal sealed record ColumnRef(ColumnInfo Column) : Expr(Column.Type);

/// <summary>A constant: a string, a double, null, or a long (also for a boolean and for a time's ticks).</summary>
internal sealed record Literal(ColumnType Type, object? Value) : Expr(Type)
{
    public static Literal Of(long? value) => new(ColumnType.Integer, value);

    public static Literal Of(double? value) => new(ColumnType.Number, value);

    public static Literal Of(string? value) => new(ColumnType.Text, value);

    public static Literal Of(DateTimeOffset? value) => new(ColumnType.Time, value?.UtcTicks);

    public static Literal Of(bool? value) => new(ColumnType.Boolean, value is { } flag ? flag ? 1L : 0L : null);

    public double AsDouble() => Value is long whole ? whole : (double)Value!;
}

internal enum ComparisonKind
{
    Equal,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

/// <summary>Made by <see cref="Exprs.Compare"/>: a constant is on the right and is not null. "Not equal" is a <see cref="Not"/>.</summary>
internal sealed record Comparison(ComparisonKind Kind, Expr Left, Expr Right) : Expr(ColumnType.Boolean)
{
    public override IEnumerable<Expr> Operands => [Left, Right];

    /// <summary>Whether both sides are compared as doubles, as in C# when either is one.</summary>
    public bool IsFloating => Left.Type == ColumnType.Number || Right.Type == ColumnType.Number;
}

internal sealed record And(Expr Left, Expr Right) : Expr(ColumnType.Boolean)
{
    public override IEnumerable<Expr> Operands => [Left, Right];
}

internal sealed record Or(Expr Left, Expr Right) : Expr(ColumnType.Boolean)
{
    public override IEnumerable<Expr> Operands => [Left, Right];
}

/// <summary>True where the operand is false or missing.</summary>
internal sealed record Not(Expr Operand) : Expr(ColumnType.Boolean)
{
    public override IEnumerable<Expr> Operands => [Operand];
}

internal sealed record IsNull(Expr Operand) : Expr(ColumnType.Boolean)
{
    public override IEnumerable<Expr> Operands => [Operand];
}

/// <summary>Whether a value is one of several constants, none of them null.</summary>
internal sealed record InSet(Expr Operand, IReadOnlySet<Literal> Values) : Expr(ColumnType.Boolean)
{
    public override IEnumerable<Expr> Operands => [Operand];

    public bool Equals(InSet? other) => other is not null && Operand == other.Operand && Values.SetEquals(other.Values);

    public override int GetHashCode() => HashCode.Combine(Operand, Values.Count);
}

internal enum TextMatchKind
{
    Equals,
    Contains,
    StartsWith,
    EndsWith,
}

/// <summary>An ordinal search in text. False where the text is missing.</summary>
internal sealed record TextMatch(TextMatchKind Kind, Expr Operand, string Pattern, bool IgnoreCase) : Expr(ColumnType.Boolean)
{
    public override IEnumerable<Expr> Operands => [Operand];
}

/// <summary>Whether some element of a list meets a condition. False where the list is missing.</summary>
internal sealed record AnyElement(ColumnRef List, Expr Condition) : Expr(ColumnType.Boolean)
{
    public override IEnumerable<Expr> Operands => [List, Condition];
}

internal enum ArithmeticKind
{
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

/// <summary>Computed in <paramref name="Type"/>. Integers wrap and truncate as in C#; an integer divided by zero is missing.</summary>
internal sealed record Arithmetic(ColumnType Type, ArithmeticKind Kind, Expr Left, Expr Right) : Expr(Type)
{
    public override IEnumerable<Expr> Operands => [Left, Right];
}

/// <summary>A time rounded down to a multiple of <paramref name="Ticks"/>, counted from 1970 in UTC.</summary>
internal sealed record TimeBucket(Expr Operand, long Ticks) : Expr(ColumnType.Time)
{
    public override IEnumerable<Expr> Operands => [Operand];
}

/// <summary>A number read as a time, by the rule of <see cref="TimeText.UnitOfEpoch"/>. Missing when out of range.</summary>
internal sealed record EpochTime(Expr Operand) : Expr(ColumnType.Time)
{
    public override IEnumerable<Expr> Operands => [Operand];

    /// <summary>To the microsecond, as the digits of a double after that are noise.</summary>
    public static long? TicksOf(double epoch)
    {
        long unit = TimeText.UnitOfEpoch(epoch);
        double microseconds = Math.Round(unit > 1 ? epoch * (unit / 1000) : epoch / 1000);
        long ticks = unit == 0 ? -1 : DateTime.UnixEpoch.Ticks + ((long)microseconds * TimeSpan.TicksPerMicrosecond);
        return ticks >= 0 && ticks <= DateTime.MaxValue.Ticks ? ticks : null;
    }
}

/// <summary>The number of elements of a list, or of UTF-16 units of a text.</summary>
internal sealed record Length(Expr Operand) : Expr(ColumnType.Integer)
{
    public override IEnumerable<Expr> Operands => [Operand];
}

/// <summary>The position of a text among its column's allowed values, which is the value of its C# enum.</summary>
internal sealed record EnumOrdinal(ColumnRef Operand) : Expr(ColumnType.Integer)
{
    public override IEnumerable<Expr> Operands => [Operand];

    public IReadOnlyList<string> Names => Operand.Column.Field.AllowedValues!;
}
