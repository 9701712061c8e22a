using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Linq;

internal static class LeastFirst
{
    /// <summary>The order whose first row <c>MinBy</c> gives: that skips missing values, which a sort puts first.</summary>
    public static SortKey[] Keys(Expr value) =>
        value is ColumnRef { Column: { Field: { IsRequired: true, AllowsNull: false }, Parent: null } }
        ? [new(value, Descending: false)]
        : [new(new IsNull(value), Descending: false), new(value, Descending: false)];
}
