using JsonEngine.Columns;
using JsonEngine.Querying.Functions;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Text;

/// <summary>Turns syntax into typed expressions over some rows, with errors that point at the place and say what to write.</summary>
internal partial class Binder(Scope scope, QueryContext context)
{
    private static readonly ColumnType[] TypesForMissing = [ColumnType.Number, ColumnType.Boolean, ColumnType.Text];

    public Binder(TableSchema schema)
        : this(Scope.Of(new ScanNode(schema)), new QueryContext(TextSettings.Default))
    {
    }

    public bool IsEmptyInput => !context.IsNarrowed && !scope.Named.Any();

    /// <summary>When set, a name that is no column is added here and binds as missing, instead of being an error.</summary>
    public ICollection<string>? UnknownNames { get; init; }

    public QueryContext Context => context;

    private static Literal Missing => Literal.Of((string?)null);

    public virtual Expr Bind(Syntax syntax) => syntax switch
    {
        LiteralSyntax literal => literal.Value,
        NameSyntax name => Column(name),
        PartSyntax part => Part(part),
        OperatorSyntax operation => Bind(operation),
        CallSyntax call => Call(call),
        _ => throw syntax.Place.Error("A duration goes with times, as in now() - 1h, bucket(ts, 1h) or ended - started > 5s"),
    };

    public Expr Condition(Syntax syntax) => Typed(syntax, "a condition", type => type == ColumnType.Boolean);

    /// <summary>A value that can be sorted.</summary>
    public Expr Scalar(Syntax syntax) =>
        AsKey(Typed(syntax, "a single value", type => type is not (ColumnType.Object or ColumnType.List)));

    /// <summary>A value that can be grouped by.</summary>
    public Expr Key(Syntax syntax) => AsKey(Typed(syntax, "a value to group by", type => type != ColumnType.Object));

    /// <summary>Any value, with an object or an array as its JSON.</summary>
    public Expr AsSingle(Expr value) => value.Type is ColumnType.Object or ColumnType.List
        ? Element.Within(value, scope.Schema, (inner, schema) => new JsonOf(schema, ((ColumnRef)inner).Column))
        : value;

    public Expr Typed(Syntax syntax, string wanted, Func<ColumnType, bool> fits) => Fit(Bind(syntax), syntax.Place, wanted, fits);

    // Such a value has no type of its own, so it takes whichever its place asks for.
    protected static bool IsAlwaysMissing(Expr value) =>
        value is Literal { Value: null } or ColumnRef { Column.Field.IsAlwaysMissing: true }
            || (value is Element element && IsAlwaysMissing(element.Value));

    private static Expr Fit(Expr value, Place place, string wanted, Func<ColumnType, bool> fits) => fits(value.Type) ? value
        : IsAlwaysMissing(value) && TypesForMissing.Any(fits) ? new Literal(TypesForMissing.First(fits), null)
        : throw place.Error($"Expected {wanted}, but {Advice.Describe(value)}{Advice.ToFit(value, fits)}");

    // Only a column can be a key that is more than a number or a text.
    private Expr AsKey(Expr value) => value is Function { Type: ColumnType.Json or ColumnType.List } ? new ToText(AsSingle(value)) : value;

    private Expr Number(Syntax syntax) => Typed(syntax, "a number", Exprs.IsNumeric);

    private Expr Text(Syntax syntax) => Typed(syntax, "text", Exprs.IsText);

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
        ("+", [var time, DurationSyntax span]) => TimeShift.Of(Time(time), span.Value.Ticks),
        ("+", [DurationSyntax span, var time]) => TimeShift.Of(Time(time), span.Value.Ticks),
        ("-", [var time, DurationSyntax span]) => TimeShift.Of(Time(time), -span.Value.Ticks),
        ("+", _) => Calculate(ArithmeticKind.Add, operation),
        ("-", [var left, var right]) => Subtract(left, right),
        ("*", _) => Calculate(ArithmeticKind.Multiply, operation),
        ("%", _) => Calculate(ArithmeticKind.Remainder, operation),
        ("/", _) => Calculate(ArithmeticKind.Divide, operation) with { Type = ColumnType.Number },
        ("in", _) => In(operation),
        ("matches", [var text, var pattern]) => new Matches(Text(text), Pattern(pattern)),
        ("contains", _) => Search(TextMatchKind.Contains, operation),
        ("starts_with", _) => Search(TextMatchKind.StartsWith, operation),
        _ => Search(TextMatchKind.EndsWith, operation),
    };

    private Arithmetic Calculate(ArithmeticKind kind, OperatorSyntax operation) =>
        (Arithmetic)Exprs.Calculate(kind, Number(operation.Operands[0]), Number(operation.Operands[1]));

    private Expr Subtract(Syntax left, Syntax right) => (Bind(left), Bind(right)) switch
    {
        var (end, start) when end.Type == ColumnType.Time || start.Type == ColumnType.Time =>
            new Elapsed(Instant(end, left.Place), Instant(start, right.Place)),
        var (a, b) => Exprs.Calculate(
            ArithmeticKind.Subtract, Fit(a, left.Place, "a number", Exprs.IsNumeric), Fit(b, right.Place, "a number", Exprs.IsNumeric)),
    };

    // Beside a time, a number could be an instant or a length of time.
    private Expr Instant(Expr value, Place place) => value.Type.IsNumeric() && !IsAlwaysMissing(value)
        ? throw place.Error($"{Advice.Describe(value)}; write time({value}) if it counts from 1970, or else a duration such as 5s")
        : AsTime(value, place);
}
