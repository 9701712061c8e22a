using JsonEngine.Columns;
using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Stores;

/// <summary>Runs plans straight from JSON files.</summary>
internal sealed class ScanEngine(WarningSource files) : QueryEngine, IPinnable
{
    public override TableSchema Schema => files.Schema;

    public override QueryEngine? Guess => files.Guess is WarningSource guess ? new ScanEngine(guess) : null;

    public override IEnumerable<RowBatch> Run(PlanNode plan, IReadOnlySet<int> columns, RunSettings settings) =>
        new LocalEngine(files).Run(plan, columns, settings);

    public override PendingGroups Group(AggregateNode plan, RunSettings settings) => new LocalEngine(files).Group(plan, settings);

    public override string Explain(PlanNode plan, IReadOnlySet<int> columns, RunSettings settings) =>
        new LocalEngine(files).Explain(plan, columns, settings);

    public (QueryEngine Engine, IDisposable? Hold) Pin() => (new ScanEngine(files.Pin(out var hold)), hold);
}
