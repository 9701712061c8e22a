using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Handles;

internal static class Handle
{
    private const string Advice = "Use its operators and methods, or call AsEnumerable() first to work with records.";

    public static Expr ToExpr<TColumn>(this TColumn column)
        where TColumn : IColumn => column.Operand.Use(column.Type);

    /// <summary>Always throws: a handle has no value of its own, and any answer would be silently wrong.</summary>
    public static QueryException Misuse(Expr? column) => new(
        $"Inside a query, '{column}' stands for a whole column and cannot be turned into text or compared as an object. {Advice}");

    public static QueryException Unused(Expr column) => new(
        $"Inside a query, '{column}' stands for a whole column, and the lambda used it in a way that the query cannot see, " +
        $"such as in a pattern or as an object. {Advice}");

    public static QueryException UsedAsValue() => new(
        $"Inside a query, a property stands for a whole column, and the lambda uses one in a pattern, in text or as an object. {Advice}");

    public static QueryException HasEffects() => new(
        "This lambda has a side effect, but it describes whole columns and is not called for each row. " +
        "Call AsEnumerable() first to work with records.");
}
