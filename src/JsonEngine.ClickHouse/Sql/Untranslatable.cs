using JsonEngine.Querying.Plan;

namespace JsonEngine.ClickHouse.Sql;

internal static class Untranslatable
{
    public static QueryException Because(Expr expr, string why) => new($"{expr} cannot be translated for ClickHouse: {why}.");

    /// <summary>For an expression, an aggregate or a step that has no SQL.</summary>
    public static QueryException Unknown(object part) =>
        new($"{part} cannot be translated for ClickHouse: the server has nothing that is sure to give the same answer. Query the files.");
}
