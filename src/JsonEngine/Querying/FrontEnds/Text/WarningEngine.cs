using JsonEngine.Columns;
using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Text;

/// <summary>Passes on a text query's warnings when its last row has been taken, whoever takes it.</summary>
internal sealed class WarningEngine(QueryEngine engine, QueryContext context) : QueryEngine, IPinnable
{
    private bool _hasWarned;

    public override TableSchema Schema => engine.Schema;

    public override Table? Loaded => engine.Loaded;

    public override bool IsRemote => engine.IsRemote;

    /// <summary>Empty until a run has ended.</summary>
    public IReadOnlyList<string> Warnings { get; private set; } = [];

    public override IEnumerable<RowBatch> Run(PlanNode plan, IReadOnlySet<int> columns, RunSettings settings)
    {
        foreach (var batch in engine.Run(plan, columns, settings))
        {
            yield return batch;
        }

        Conclude();
    }

    public override PendingGroups Group(AggregateNode plan, RunSettings settings)
    {
        var groups = engine.Group(plan, settings);
        Conclude();
        return groups;
    }

    public override string Explain(PlanNode plan, IReadOnlySet<int> columns, RunSettings settings) =>
        engine.Explain(plan, columns, settings);

    public (QueryEngine Engine, IDisposable? Hold) Pin() =>
        engine is IPinnable changing && changing.Pin() is var (pinned, hold) ? (new WarningEngine(pinned, context), hold) : (this, null);

    // A caller that makes two passes would count each failure twice.
    private void Conclude()
    {
        if (!_hasWarned)
        {
            (Warnings, _hasWarned) = (context.Conclude(), true);
            foreach (string warning in Warnings)
            {
                context.Settings.OnWarning?.Invoke(warning);
            }
        }
    }
}
