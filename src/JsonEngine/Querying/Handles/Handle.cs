using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Handles;

internal static class Handle
{
    /// <summary>Always throws: a handle has no value of its own, and any answer would be silently wrong.</summary>
    public static QueryException Misuse(Expr column) => new(
        $"Inside a query, '{column}' stands for a whole column and cannot be turned into text or compared as an object. " +
        "Use its operators and methods, or call AsEnumerable() first to work with records.");
}
