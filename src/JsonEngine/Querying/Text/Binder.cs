using System.Text;
using JsonEngine.Columns;
using JsonEngine.Loading;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Text;

/// <summary>Turns syntax into typed expressions over a table, with errors that point at the place.</summary>
internal class Binder(TableSchema schema)
{
    private static readonly ColumnType[] TypesForMissing = [ColumnType.Number, ColumnType.Boolean];

    public bool IsEmptyInput => schema.Columns.Count == 0;

    public virtual Expr Bind(Syntax syntax) => syntax switch
    {
        LiteralSyntax literal => literal.Value,

        // An empty log has no columns to check a name against, and a query of it should give an empty answer.
        NameSyntax when IsEmptyInput => Literal.Of((string?)null),
        NameSyntax name =>
            new ColumnRef(ColumnLookup.Find(schema, name.Path) ?? throw name.Place.Error(ColumnLookup.Unknown(schema, name.Path))),
        OperatorSyntax operation => Bind(operation),
        CallSyntax call => Bind(call),
        _ => throw syntax.Place.Error("A duration belongs in bucket(time, width)"),
    };

    public Expr Condition(Syntax syntax) => Typed(syntax, "a condition", type => type == ColumnType.Boolean);

    /// <summary>A value that can be sorted and grouped by.</summary>
    public Expr Scalar(Syntax syntax) => Typed(syntax, "a single value", type => type is not (ColumnType.Object or ColumnType.List));

    public Expr Typed(Syntax syntax, string wanted, Func<ColumnType, bool> fits)
    {
        var value = Bind(syntax);
        return fits(value.Type) ? value
            : IsAlwaysMissing(value) && TypesForMissing.Any(fits) ? new Literal(TypesForMissing.First(fits), null)
            : throw syntax.Place.Error($"Expected {wanted}, but {Describe(value)}");
    }

    // Such a value has no type of its own, so it takes whichever its place asks for.
    protected static bool IsAlwaysMissing(Expr value) =>
        value is Literal { Value: null } or ColumnRef { Column.Field.IsAlwaysMissing: true };

    private static string Describe(Expr value) => $"{value} is " + value.Type switch
    {
        ColumnType.Boolean => "true or false",
        ColumnType.Integer or ColumnType.Number => "a number",
        ColumnType.Time => "a time",
        ColumnType.Object => "an object",
        ColumnType.List => "an array",
        _ => "text",
    };

    private Expr Bind(OperatorSyntax operation) => (operation.Name, operation.Operands) switch
    {
        ("and", [var left, var right]) => new And(Condition(left), Condition(right)),
        ("or", [var left, var right]) => new Or(Condition(left), Condition(right)),
        ("not", [var operand]) => new Not(Condition(operand)),
        ("=" or "==", _) => Compare(ComparisonKind.Equal, operation),
        ("!=" or "<>", _) => new Not(Compare(ComparisonKind.Equal, operation)),
        ("<", _) => Compare(ComparisonKind.Less, operation),
        ("<=", _) => Compare(ComparisonKind.LessOrEqual, operation),
        (">", _) => Compare(ComparisonKind.Greater, operation),
        (">=", _) => Compare(ComparisonKind.GreaterOrEqual, operation),
        ("+", _) => Calculate(ArithmeticKind.Add, operation),
        ("-", _) => Calculate(ArithmeticKind.Subtract, operation),
        ("*", _) => Calculate(ArithmeticKind.Multiply, operation),
        ("%", _) => Calculate(ArithmeticKind.Remainder, operation),
        ("/", _) => Calculate(ArithmeticKind.Divide, operation) with { Type = ColumnType.Number },
        ("in", _) => In(operation),
        ("contains", _) => Search(TextMatchKind.Contains, operation),
        ("starts_with", _) => Search(TextMatchKind.StartsWith, operation),
        _ => Search(TextMatchKind.EndsWith, operation),
    };

    private Expr Bind(CallSyntax call) => call switch
    {
        { Name: "bucket", Arguments: [var time, DurationSyntax width], Filter: null } =>
            Exprs.Bucket(Time(time), width.Value),
        { Name: "bucket" } => throw call.Place.Error("bucket takes a time and a width, as in bucket(ts, 1h)"),
        { Name: "length", Arguments: [var value], Filter: null } =>
            new Length(Typed(value, "text or an array", type => type.IsText() || type == ColumnType.List)),
        { Name: "length" } => throw call.Place.Error("length takes one text or array"),
        _ when MetricBinder.IsMetric(call) =>
            throw call.Place.Error($"{call.Name} is a metric, which cannot stand here; give it a name as a metric and use that name"),
        _ => throw call.Place.Error(MetricBinder.UnknownFunction(call.Name)),
    };

    private Expr Time(Syntax syntax) => Bind(syntax) is ColumnRef { Type: ColumnType.Text } text && !IsAlwaysMissing(text)
        ? throw syntax.Place.Error(
            $"Expected a time, but {Describe(text)}. Times that are not ISO 8601 need their format named, as day and month could swap: " +
            "pass --time-format, or set ReadOptions.TimeFormat")
        : AsTime(Typed(syntax, "a time", type => type == ColumnType.Time || type.IsNumeric()), syntax.Place);

    private Arithmetic Calculate(ArithmeticKind kind, OperatorSyntax operation) =>
        (Arithmetic)Exprs.Calculate(
            kind, Typed(operation.Operands[0], "a number", Exprs.IsNumeric), Typed(operation.Operands[1], "a number", Exprs.IsNumeric));

    private Expr Compare(ComparisonKind kind, OperatorSyntax operation)
    {
        var (left, right) = Comparable(Bind(operation.Operands[0]), BindValue(operation.Operands[1]), operation.Operands[1].Place);
        return Exprs.Compare(kind, left, right);
    }

    private Expr In(OperatorSyntax operation)
    {
        var operand = Scalar(operation.Operands[0]);
        var pairs = operation.Operands[1..].Select(member =>
            BindValue(member) is Literal constant && operand is not Literal { Value: not null }
                ? Comparable(operand, constant, member.Place)
                : throw member.Place.Error("'in' tests a column against constants"));

        // A column of epoch numbers may be tested against numbers and against times.
        return pairs.GroupBy(pair => pair.Left, pair => (Literal)pair.Right)
            .Select(members => Exprs.In(members.Key, members))
            .Aggregate((a, b) => new Or(a, b));
    }

    private Expr Search(TextMatchKind kind, OperatorSyntax operation)
    {
        var (subject, pattern) = (Bind(operation.Operands[0]), BindValue(operation.Operands[1]));
        if (kind == TextMatchKind.Contains && subject is ColumnRef { Column.Elements: { IsSingleValue: true } elements } list)
        {
            var (item, value) = Comparable(new ColumnRef(elements[0]), pattern, operation.Operands[1].Place);
            return new AnyElement(list, Exprs.Equal(item, value));
        }

        return IsAlwaysMissing(subject) || IsAlwaysMissing(pattern) ? Literal.Of(false)
            : !subject.Type.IsText() ? throw operation.Operands[0].Place.Error($"{operation.Name} searches text, but {Describe(subject)}")
            : pattern is Literal { Value: string text } ? new TextMatch(kind, subject, text, IgnoreCase: false)
            : throw operation.Operands[1].Place.Error($"{operation.Name} takes a text in single quotes");
    }

    // The usual slip is a value with no quotes, or with double ones.
    private Expr BindValue(Syntax syntax) => syntax is NameSyntax name && !Knows(name)
        ? throw name.Place.Error($"For a text, write '{name.Path}' in single quotes. {ColumnLookup.Unknown(schema, name.Path)}")
        : Bind(syntax);

    protected virtual bool Knows(NameSyntax name) => IsEmptyInput || ColumnLookup.Find(schema, name.Path) is not null;

    private static (Expr Left, Expr Right) Comparable(Expr left, Expr right, Place place)
    {
        if (left is Literal { Value: null } || right is Literal { Value: null } || (left.Type.IsText() && right.Type.IsText())
            || (left.Type.IsNumeric() && right.Type.IsNumeric()) || (left.Type == ColumnType.Boolean && right.Type == ColumnType.Boolean))
        {
            return (left, right);
        }

        if (IsAlwaysMissing(left) || IsAlwaysMissing(right))
        {
            return IsAlwaysMissing(left) ? (new Literal(right.Type, null), right) : (left, new Literal(left.Type, null));
        }

        return (IsTime(left) || IsTime(right)) && MayBeTime(left) && MayBeTime(right)
            ? (AsTime(left, place), AsTime(right, place))
            : throw place.Error($"Cannot compare these: {Describe(left)} and {Describe(right)}");

        static bool IsTime(Expr value) =>
            value.Type == ColumnType.Time || (value is Literal { Value: string text } && TicksOf(text) is not null);

        static bool MayBeTime(Expr value) => value.Type == ColumnType.Time || value.Type.IsNumeric() || value is Literal { Value: string };
    }

    private static Expr AsTime(Expr value, Place place) => value switch
    {
        { Type: ColumnType.Time } => value,
        Literal { Value: null } => new Literal(ColumnType.Time, null),
        Literal { Value: string text } => new Literal(ColumnType.Time, TicksOf(text)
            ?? throw place.Error($"{value} is not a time; write it like '2026-01-31' or '2026-01-31T12:00:00Z'")),
        Literal number =>
            new Literal(ColumnType.Time, EpochTime.TicksOf(number.AsDouble()) ?? throw place.Error($"{value} is too large for a time")),
        _ => new EpochTime(value),
    };

    private static long? TicksOf(string time) => IsoTime.TryParse(Encoding.UTF8.GetBytes(time), out long ticks) ? ticks : null;
}
