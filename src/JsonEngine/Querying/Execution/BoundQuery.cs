using JsonEngine.Columns;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Execution;

/// <summary>A plan with the engine and settings to run it: all that a public query object holds.</summary>
internal sealed record BoundQuery(QueryEngine Engine, PlanNode Plan, RunSettings Settings)
{
    public TableSchema Schema => Plan.Schema;

    public BoundQuery Then(PlanNode step) => this with { Plan = step };

    public IEnumerable<RowBatch> Run(IReadOnlySet<int> columns) => Engine.Run(Plan, columns, Settings);

    public string Explain(IReadOnlySet<int> columns) => Engine.Explain(Plan, columns, Settings);
}
