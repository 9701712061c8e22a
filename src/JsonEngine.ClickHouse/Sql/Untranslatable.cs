using JsonEngine.Querying.Plan;

namespace JsonEngine.ClickHouse.Sql;

internal static class Untranslatable
{
    public static QueryException Because(Expr expr, string why) => new($"{expr} cannot be translated for ClickHouse: {why}.");
}
