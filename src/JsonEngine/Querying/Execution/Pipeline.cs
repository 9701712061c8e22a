using System.Diagnostics;
using JsonEngine.Columns;
using JsonEngine.Querying.Grouping;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Ordering;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Execution;

/// <summary>
/// One run of a plan. Steps that work row by row are chained into the function that a thread applies to a segment, so a
/// segment goes through all of them while it is in that core's cache. Steps that need all rows start a new chain.
/// </summary>
internal sealed class Pipeline(SegmentSource source, RunSettings settings)
{
    /// <summary>Applies <paramref name="work"/> to the plan's batches on all threads. The results come in row order.</summary>
    public IEnumerable<T> Run<T>(PlanNode plan, IReadOnlySet<int> columns, Func<RowBatch, T> work)
    {
        var needed = plan.InputColumns(columns);
        return plan switch
        {
            ScanNode =>
                source.Scan(new ScanRequest(columns, settings.MaxThreads, settings.Cancellation), segment => work(RowBatch.All(segment))),
            FilterNode filter => Run(plan.Input!, needed, batch => work(Filter(filter, batch))),
            UnnestNode unnest => Run(plan.Input!, needed, batch => work(RowSteps.Unnest(unnest, batch))),
            ProjectNode project => Run(plan.Input!, needed, batch => work(RowSteps.Project(project, batch, settings.Width))),
            RowStep step => Run(plan.Input!, needed, batch => work(step.Apply(batch, columns, settings.Width))),
            _ => OrderedParallel.Select(Gathered(plan, columns), work, settings.MaxThreads, settings.Cancellation),
        };
    }

    public PendingGroups Group(AggregateNode plan)
    {
        var grouping = new Aggregation(plan, GroupsOf(plan, plan.Keys), TableBelow(plan), settings);
        return grouping.Merge(Run(plan.Input!, plan.InputColumns(plan.AllColumns), grouping.Reduce));
    }

    private IEnumerable<RowBatch> Gathered(PlanNode plan, IReadOnlySet<int> columns)
    {
        var batches = SortedLast(plan) switch
        {
            SliceNode { Take: 0 } or FirstOfGroupsNode { Count: 0 } => [],
            SliceNode slice when SortedLast(slice.Input!) is SortNode sort => Sort(sort, columns, Window.Of(slice)),
            SliceNode slice => RowSteps.Slice(slice, Run(slice.Input!, columns, batch => batch)),
            SortNode sort => Sort(sort, columns, Window.All),
            FirstOfGroupsNode firsts => FirstOfGroups(firsts, columns),
            AggregateNode aggregate => [Aggregate(aggregate)],
            _ => throw new UnreachableException(),
        };
        foreach (var batch in batches)
        {
            yield return batch;
        }
    }

    // The first row of each group of a sort can be found without the sort, which is then left with those rows alone.
    private PlanNode SortedLast(PlanNode plan) =>
        source is Table && plan is FirstOfGroupsNode { Input: SortNode sort, Count: 1, SortKeys: [], PrefersLater: false } firsts
            && !firsts.Keys.Concat(sort.Keys.Select(key => key.Value)).Any(Function.IsLiveRowsNeededBy)
            ? new SortNode(new FirstOfGroupsNode(sort.Input!, firsts.Keys, sort.Keys, 1) { KeepsRowOrder = true }, sort.Keys)
            : plan;

    private IEnumerable<RowBatch> Sort(SortNode plan, IReadOnlySet<int> columns, Window window)
    {
        var sorting = new Sorting(plan, new HeldRows(plan.Schema, plan.Keys, columns, source is Table, settings), window, settings);
        if (window.IsShort && TableBelow(plan) is { } table && SortBar.MostPromising(plan, table) is { } promising)
        {
            sorting.Sample(new Pipeline(promising, settings).Run(plan.Input!, plan.InputColumns(columns), sorting.Prepare));
        }

        return sorting.Merge(Run(plan.Input!, plan.InputColumns(columns), sorting.Prepare));
    }

    private IEnumerable<RowBatch> FirstOfGroups(FirstOfGroupsNode plan, IReadOnlySet<int> columns)
    {
        var held = new HeldRows(plan.Schema, plan.SortKeys, columns, source is Table, settings);
        var firsts = new GroupFirsts(plan, GroupsOf(plan, plan.Keys), held, settings);
        return firsts.Merge(Run(plan.Input!, plan.InputColumns(columns), firsts.Prepare));
    }

    // The loaded table whose own segments a step gets. Sorting and the like make new ones, with pools that its dictionaries do not know.
    private Table? TableBelow(PlanNode step) => step.Input is ScanNode or FilterNode { Input: ScanNode } ? source as Table : null;

    private IGroups GroupsOf(PlanNode step, IReadOnlyList<Expr> keys)
    {
        var table = TableBelow(step);
        KeyCoding[] codings = [.. keys.Select(key => KeyCoding.For(key, table, settings))];
        return step.Input is ScanNode && codings is [DictionaryCoding { Merged: { Distinct: { } distinct } only }]
            ? new DictionaryGroups(only, distinct, settings.Width)
            : new GroupTable(keys, codings, affordable: 4 * (table?.RowCount ?? 0), settings);
    }

    private RowBatch Aggregate(AggregateNode plan)
    {
        var groups = Group(plan);
        return RowBatch.All(new Segment(groups.Keys.RowCount, [.. groups.Keys.Chunks, .. groups.Finish(null)]));
    }

    private RowBatch Filter(FilterNode plan, RowBatch batch)
    {
        if (batch.Segment.RowCount == 0 || SegmentSkipping.Excludes(plan.Condition, batch.Segment))
        {
            Array.Clear(batch.Mask);
            return batch;
        }

        using var scratch = new Scratch();
        Conditions.Narrow(new Evaluator(plan.Schema, batch.Segment, scratch, settings), plan.Condition, batch.Mask);
        return batch;
    }
}
