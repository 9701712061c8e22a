using JsonEngine.Columns;
using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Stores;

/// <summary>Runs plans straight from JSON files, and tells each scan what its plan can do without.</summary>
internal sealed class ScanEngine(WarningSource files) : QueryEngine, IPinnable
{
    public override TableSchema Schema => files.Schema;

    public override QueryEngine? Guess => files.Guess is WarningSource guess ? new ScanEngine(guess) : null;

    public override IEnumerable<RowBatch> Run(PlanNode plan, IReadOnlySet<int> columns, RunSettings settings) =>
        For(plan, columns, settings).Run(plan, columns, settings);

    public override PendingGroups Group(AggregateNode plan, RunSettings settings) =>
        For(plan, plan.AllColumns, settings).Group(plan, settings);

    public override string Explain(PlanNode plan, IReadOnlySet<int> columns, RunSettings settings) =>
        new LocalEngine(files).Explain(plan, columns, settings);

    public (QueryEngine Engine, IDisposable? Hold) Pin() => (new ScanEngine(files.Pin(out var hold)), hold);

    private LocalEngine For(PlanNode plan, IReadOnlySet<int> columns, RunSettings settings) =>
        new(new HintedSource(files, PlanHints.Of(plan, columns, settings.Width)));

    private sealed class HintedSource(SegmentSource rows, ScanHints hints) : SegmentSource
    {
        public override TableSchema Schema => rows.Schema;

        public override string Description => rows.Description;

        public override IEnumerable<T> Scan<T>(ScanRequest request, Func<Segment, T> work) =>
            rows.Scan(request with { Hints = hints }, work);
    }
}
