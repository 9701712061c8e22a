using JsonEngine.Columns;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Execution;

/// <summary>Runs plans on this machine's cores, over a loaded table or straight from files.</summary>
internal sealed class LocalEngine(SegmentSource source) : QueryEngine
{
    public override TableSchema Schema => source.Schema;

    public override QueryEngine? Guess => source.Guess is { } guess ? new LocalEngine(guess) : null;

    public override Table? Loaded => source as Table;

    public override IEnumerable<RowBatch> Run(PlanNode plan, IReadOnlySet<int> columns, RunSettings settings)
    {
        using var memory = new RunMemory();
        foreach (var batch in new Pipeline(source, settings with { Memory = memory }).Run(plan, columns, batch => batch))
        {
            yield return batch;
        }
    }

    public override PendingGroups Group(AggregateNode plan, RunSettings settings)
    {
        using var memory = new RunMemory();
        return new Pipeline(source, settings with { Memory = memory }).Group(plan);
    }

    public override string Explain(PlanNode plan, IReadOnlySet<int> columns, RunSettings settings) =>
        PlanText.Of(plan, columns, read => $"Scan {source.Description}; columns: {read}{Skipping(plan)}");

    private string Skipping(PlanNode plan)
    {
        if (Loaded is not { } table)
        {
            return "";
        }

        while (plan.Input is not (null or ScanNode))
        {
            plan = plan.Input;
        }

        int skipped = plan is FilterNode filter ? table.Segments.Count(segment => SegmentSkipping.Excludes(filter.Condition, segment)) : 0;
        return FormattableString.Invariant($"; {skipped} of {table.Segments.Count} segments skipped");
    }
}
