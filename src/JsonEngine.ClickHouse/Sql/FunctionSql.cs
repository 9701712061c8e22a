using JsonEngine.Querying.Functions;
using JsonEngine.Querying.Plan;
using static JsonEngine.ClickHouse.Sql.SqlText;

namespace JsonEngine.ClickHouse.Sql;

/// <summary>SQL for the plan's functions. One that is not listed here is refused.</summary>
internal static class FunctionSql
{
    public static Scalar Translate(Function function, ExprSql sql) => function switch
    {
        Conditional e => Choose(e.Type, sql.Condition(e.Condition), Arm(e.WhenTrue, e.Type, sql), Arm(e.WhenFalse, e.Type, sql)),
        Coalesce e => Coalesce(e.Type, Arm(e.Value, e.Type, sql), Arm(e.Fallback, e.Type, sql)),
        CalendarStart e => CalendarSql.Start(e, sql.Value(e.Operand)),
        EitherValue e => sql.Value(e.Choice),
        ValueTest { Portable: { } test } => sql.Value(test),
        ToSingle e when sql.Value(e.Operand) is var number =>
            number.Then(e.Type, $"toFloat64(toFloat32({number.AsDouble}))") with { IsComputed = true },
        CheckedArithmetic { Unchecked: var e } => NumberSql.Checked(e, sql.Value(e.Left), sql.Value(e.Right)),
        Elapsed e => sql.Value(e.AsArithmetic),
        TimeShift e => NumberSql.Shift(sql.Value(e.Operand), e.Ticks),
        Absolute e => NumberSql.Absolute(sql.Value(e.Operand)),
        Round e => NumberSql.Round(e, sql.Value(e.Operand)),
        Element { Type: not (ColumnType.List or ColumnType.Json) } e => sql.ValueOf(e),
        ToText { Operand.Type: ColumnType.Text or ColumnType.Json } e => sql.Value(e.Operand) with { Type = e.Type },
        ToText { Operand.Type: ColumnType.Integer } e when sql.Value(e.Operand) is var whole =>
            whole.Then(e.Type, $"toString({whole.Value})"),
        ToText { Operand.Type: ColumnType.Boolean } e when sql.Value(e.Operand) is var flag =>
            flag.Then(e.Type, $"if({Dense(flag.Value)} = 1, 'true', 'false')"),
        _ => throw Refusal(function),
    };

    private static QueryException Refusal(Function function) => function switch
    {
        ToNumber or ToTime => Untranslatable.Because(
            function, "the server cannot tell which values it failed to convert. Query the files or, to compare text as text, use text(x)"),
        Matches or Extract => Untranslatable.Because(
            function, "the server's regular expressions are another dialect. Use contains, starts_with or ends_with, or query the files"),
        ChangeCase => Untranslatable.Because(function, "the server's idea of case depends on its release and locale. Query the files"),
        JsonPart or JsonOf or Element =>
            Untranslatable.Because(function, "it needs a value's JSON. Name a single field, or query the files"),
        _ => Untranslatable.Unknown(function),
    };

    private static Scalar Arm(Expr value, ColumnType type, ExprSql sql) => value is Literal { Value: null } ? Scalar.Absent(type)
        : sql.Value(value) is var arm && type == ColumnType.Number ? arm with { Type = type, Value = arm.AsDouble }
        : arm;

    private static Scalar Coalesce(ColumnType type, Scalar value, Scalar fallback) => value.Missing is null
        ? value with { Type = type }
        : Choose(type, value.Missing, fallback, value) with
        {
            Missing = fallback.Missing is null ? null : All(value.Missing, fallback.Missing),
        };

    private static Scalar Choose(ColumnType type, string condition, Scalar first, Scalar second) =>
        new(type, $"if({Dense(condition)}, {first.Value}, {second.Value})")
        {
            Missing = first.Missing is null && second.Missing is null
                ? null
                : $"if({Dense(condition)}, {first.Missing ?? "0"}, {second.Missing ?? "0"})",
            IsComputed = first.IsComputed || second.IsComputed,
        };
}
