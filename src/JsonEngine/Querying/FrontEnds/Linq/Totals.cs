using JsonEngine.Columns;
using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Functions;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Linq;

internal static class Totals
{
    /// <summary>One figure of all of a query's rows, in the chunk's first row.</summary>
    public static Chunk Of(BoundQuery query, in AggregateCall call)
    {
        var input = call.Filter is null ? query.Plan : FilterNode.Over(query.Plan, call.Filter);
        return query.Engine.Group(new AggregateNode(input, [], [call with { Filter = null }]), query.Settings).Finish(null)[0];
    }

    /// <summary>A sum in its cheapest form: <c>c ? 1 : 0</c> is a count, and zeros need not be added.</summary>
    public static AggregateCall Sum(Expr value) => value switch
    {
        Conditional { WhenTrue: Literal { Value: 1L }, WhenFalse: Literal { Value: 0L } } choice =>
            new(AggregateKind.Count, Filter: choice.Condition),
        Coalesce { Fallback: Literal { Value: 0L or 0.0 } } choice => new(AggregateKind.Sum, choice.Value),
        _ => new(AggregateKind.Sum, value),
    };
}
