using JsonEngine.Columns;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Execution;

/// <summary>Runs plans over one source of rows: here, or on a server. Thread-safe.</summary>
internal abstract class QueryEngine
{
    public abstract TableSchema Schema { get; }

    /// <summary>The same rows under a schema that is cheaper to come by; see <see cref="SegmentSource.Guess"/>.</summary>
    public virtual QueryEngine? Guess => null;

    /// <summary>The rows, where they are already in memory, so that asking for a column costs nothing.</summary>
    public virtual Table? Loaded => null;

    /// <summary>Whether rows come over a network, so that a query must never fetch them just to work on them here.</summary>
    public virtual bool IsRemote => false;

    /// <summary>The plan's rows in order, with at least the given columns of <see cref="PlanNode.Schema"/>.</summary>
    public abstract IEnumerable<RowBatch> Run(PlanNode plan, IReadOnlySet<int> columns, RunSettings settings);

    public abstract string Explain(PlanNode plan, IReadOnlySet<int> columns, RunSettings settings);

    /// <summary>Runs a grouping, stopping short of its figures so that groups can still be joined.</summary>
    public virtual PendingGroups Group(AggregateNode plan, RunSettings settings)
    {
        var result = RowBatch.Join(plan.Schema, Run(plan, plan.AllColumns, settings));
        return new PendingGroups(result, regrouping => regrouping is null || plan.Calls.Count == 0
            ? [.. plan.Calls.Select((_, call) => result[plan.Keys.Count + call])]
            : throw new QueryException(
                $"The key computed from {string.Join(", ", plan.Keys)} puts different values in one group, " +
                "which a server cannot be told to do. Group by the columns themselves or " +
                "with GroupByTime, and use conditional aggregates for the rest."));
    }
}

/// <summary>The distinct keys of a grouping, in the first columns of a segment, and the way to the figures: a chunk a call.</summary>
/// <remarks>It is finished at most once.</remarks>
internal sealed record PendingGroups(Segment Keys, Func<Regrouping?, Chunk[]> Finish);

/// <summary>Joins groups: group <c>i</c> becomes part of <c>Targets[i]</c>, one of <paramref name="Count"/>.</summary>
internal sealed record Regrouping(int[] Targets, int Count);
