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
        _ => throw Untranslatable.Unknown(function),
    };

    private static Scalar Arm(Expr value, ColumnType type, ExprSql sql) => value is Literal { Value: null } ? Scalar.Absent(type)
        : sql.Value(value) is var arm && type == ColumnType.Number ? arm with { Type = type, Value = arm.AsDouble }
        : arm;

    private static Scalar Coalesce(ColumnType type, Scalar value, Scalar fallback) => value.Missing is null
        ? value with { Type = type }
        : Choose(type, value.Missing, fallback, value) with { Missing = fallback.Missing is null ? null : All(value.Missing, fallback.Missing) };

    private static Scalar Choose(ColumnType type, string condition, Scalar first, Scalar second) =>
        new(type, $"if({Dense(condition)}, {first.Value}, {second.Value})")
        {
            Missing = first.Missing is null && second.Missing is null
                ? null
                : $"if({Dense(condition)}, {first.Missing ?? "0"}, {second.Missing ?? "0"})",
            IsComputed = first.IsComputed || second.IsComputed,
        };
}
