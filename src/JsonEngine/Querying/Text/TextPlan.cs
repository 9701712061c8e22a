using System.Collections.Immutable;
using JsonEngine.Columns;
using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Text;

/// <summary>The steps of a text query. They are bound to columns when it runs, since those of a file may not be known before.</summary>
internal sealed record TextPlan(QueryEngine Engine, ImmutableList<Func<PlanNode, PlanNode>> Steps, RunSettings Settings)
{
    public TextPlan Then(Func<PlanNode, PlanNode> step)
    {
        var next = this with { Steps = Steps.Add(step) };
        if (Engine.Loaded is not null)
        {
            // The columns are at hand, so a mistake is reported by the call that made it.
            next.Bind(Engine);
        }

        return next;
    }

    /// <summary>The plan with an object's fields in place of the object, which is how results are shown.</summary>
    public BoundQuery Bind(QueryEngine engine, bool flatten = true)
    {
        var plan = Steps.Aggregate((PlanNode)new ScanNode(engine.Schema), (input, step) => step(input));
        if (flatten && (plan.Schema.IsSingleValue || plan.Schema.Columns.Any(column => column.Type == ColumnType.Object)))
        {
            var leaves = plan.Schema.Columns.Where(column => column.Type != ColumnType.Object || column.Field.Children.Count == 0).ToList();
            plan = new ProjectNode(
                plan,
                [.. leaves.Select(column => new ColumnRef(column))],
                [.. leaves.Select(column => column.Path == "" ? "value" : column.Path)]);
        }

        return new BoundQuery(engine, plan, Settings);
    }

    /// <summary>
    /// The result's columns and rows. A grouping over files with no schema is first tried under the schema of their first
    /// rows, which nearly always holds and then saves a whole pass.
    /// </summary>
    public (TableSchema Schema, IEnumerable<RowBatch> Rows) Run()
    {
        // With no columns every name binds as missing, and a key in a later row would go unnoticed.
        if (Engine.Guess is { Schema.Columns.Count: > 0 } guess && TryBind(guess) is { } hopeful && ReadsEverythingFirst(hopeful.Plan))
        {
            try
            {
                return (hopeful.Schema, hopeful.Run(hopeful.Plan.AllColumns).ToList());
            }
            catch (WrongGuessException)
            {
                // The schema of all rows decides, below.
            }
        }

        var query = Bind(Engine);
        return (query.Schema, query.Run(query.Plan.AllColumns));
    }

    // A step that stops early, or keeps a whole object, would not notice that the guess is wrong.
    private static bool ReadsEverythingFirst(PlanNode plan) =>
        (plan is AggregateNode && OnlyFilters(plan.Input!)) || (plan.Input is { } input && ReadsEverythingFirst(input));

    private static bool OnlyFilters(PlanNode plan) => plan is ScanNode or FilterNode { Input: ScanNode };

    private BoundQuery? TryBind(QueryEngine guess)
    {
        try
        {
            return Bind(guess);
        }
        catch (QueryException)
        {
            // The column may yet appear, or change its type.
            return null;
        }
    }
}
