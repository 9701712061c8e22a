namespace JsonEngine.Querying.Plan;

/// <summary>Builds expressions in the one form that executors expect, whichever syntax they were written in.</summary>
internal static class Exprs
{
    public static Expr Compare(ComparisonKind kind, Expr left, Expr right) => (left, right) switch
    {
        (Literal, not Literal) => Compare(Mirror(kind), right, left),
        (_, Literal { Value: null }) => kind == ComparisonKind.Equal ? new IsNull(left) : Literal.Of(false),
        (EnumOrdinal ordinal, Literal { Value: long index }) when kind == ComparisonKind.Equal
            && (ulong)index < (ulong)ordinal.Names.Count =>
            new Comparison(kind, ordinal.Operand, Literal.Of(ordinal.Names[(int)index])),
        _ => new Comparison(kind, left, right),
    };

    public static Expr Equal(Expr left, Expr right) => Compare(ComparisonKind.Equal, left, right);

    public static Expr In(Expr operand, IEnumerable<Literal> values)
    {
        var set = values.ToHashSet();
        bool takesNull = set.RemoveWhere(value => value.Value is null) > 0;
        Expr test = set.Count switch
        {
            0 => Literal.Of(false),
            1 => Equal(operand, set.First()),
            _ => new InSet(operand, set),
        };
        return takesNull ? new Or(test, new IsNull(operand)) : test;
    }

    public static Expr Both(Expr? left, Expr right) => left is null ? right : new And(left, right);

    public static Expr Calculate(ArithmeticKind kind, Expr left, Expr right) =>
        new Arithmetic(
            left.Type == ColumnType.Integer && right.Type == ColumnType.Integer ? ColumnType.Integer : ColumnType.Number,
            kind,
            left,
            right);

    public static Expr Bucket(Expr time, TimeSpan width)
    {
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(width, TimeSpan.Zero);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(width.Ticks, DateTime.MaxValue.Ticks, nameof(width));
        return new TimeBucket(time, width.Ticks);
    }

    public static bool IsText(this ColumnType type) => type is ColumnType.Text or ColumnType.Json;

    public static bool IsNumeric(this ColumnType type) => type is ColumnType.Integer or ColumnType.Number;

    private static ComparisonKind Mirror(ComparisonKind kind) => kind switch
    {
        ComparisonKind.Less => ComparisonKind.Greater,
        ComparisonKind.LessOrEqual => ComparisonKind.GreaterOrEqual,
        ComparisonKind.Greater => ComparisonKind.Less,
        ComparisonKind.GreaterOrEqual => ComparisonKind.LessOrEqual,
        _ => kind,
    };
}
