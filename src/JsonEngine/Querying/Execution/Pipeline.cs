using System.Diagnostics;
using JsonEngine.Columns;
using JsonEngine.Querying.Kernels;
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
            _ => OrderedParallel.Select(Gathered(plan, columns), work, settings.MaxThreads, settings.Cancellation),
        };
    }

    public PendingGroups Group(AggregateNode plan)
    {
        var grouping = new Aggregation(plan, [.. plan.Keys.Select(MergedDictionaryOf)], settings.Width);
        foreach (var partial in Run(plan.Input!, plan.InputColumns(plan.AllColumns), grouping.Reduce))
        {
            grouping.Merge(partial);
        }

        return grouping.Complete();

        // Sorting and the like copy texts into new pools, which the table's dictionary does not know.
        MergedDictionary? MergedDictionaryOf(Expr key) =>
            source is Table table && key is ColumnRef { Type: ColumnType.Text } text
                && plan.Input is ScanNode or FilterNode { Input: ScanNode }
                ? table.DictionaryOf(text.Column.Index)
                : null;
    }

    private IEnumerable<RowBatch> Gathered(PlanNode plan, IReadOnlySet<int> columns)
    {
        var batches = plan switch
        {
            SliceNode { Input: SortNode sort, Take: { } take } slice when slice.Skip + take is > 0 and <= int.MaxValue =>
                RowSteps.Slice(slice, Sort(sort, columns, (int)(slice.Skip + take))),
            SliceNode slice => RowSteps.Slice(slice, Run(slice.Input!, columns, batch => batch)),
            SortNode sort => Sort(sort, columns, limit: null),
            AggregateNode aggregate => [Aggregate(aggregate)],
            _ => throw new UnreachableException(),
        };
        foreach (var batch in batches)
        {
            yield return batch;
        }
    }

    private IEnumerable<RowBatch> Sort(SortNode plan, IReadOnlySet<int> columns, int? limit)
    {
        var sorting = new Sorting(plan, columns, limit, settings);
        return sorting.Merge(Run(plan.Input!, plan.InputColumns(columns), sorting.Prepare));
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
        Conditions.Narrow(new Evaluator(plan.Schema, batch.Segment, scratch, settings.Width), plan.Condition, batch.Mask);
        return batch;
    }
}
