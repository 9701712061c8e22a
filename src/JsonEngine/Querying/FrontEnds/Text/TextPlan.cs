using System.Collections.Immutable;
using JsonEngine.Columns;
using JsonEngine.Input;
using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Plan;
using JsonEngine.Querying.Steps;

namespace JsonEngine.Querying.Text;

/// <summary>One step of a text query.</summary>
/// <param name="Apply">Binds it to the rows before it.</param>
/// <param name="Texts">All that it was written with, so that the keys that it may read are known without binding it.</param>
internal sealed record TextStep(Func<Scope, QueryContext, Scope> Apply, params string[] Texts)
{
    /// <summary>Whether its rows have only columns that were named, by it or by an earlier step.</summary>
    public bool ChoosesColumns { get; init; }

    /// <summary>Whether binding it reads rows, which is not worth doing under a guess.</summary>
    public bool ReadsRows { get; init; }
}

/// <summary>The steps of a text query. They are bound to columns when it runs, since those of a file may not be known before.</summary>
internal sealed record TextPlan(QueryEngine Engine, ImmutableList<TextStep> Steps, RunSettings Settings)
{
    public TextSettings Text { get; init; } = TextSettings.Default;

    private KeptText KeptText { get; init; }

    private bool IsNarrowed { get; init; }

    public TextPlan Then(TextStep step)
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
        var (scope, context) = BindSteps(engine);
        var plan = scope.OwnFields();
        if (flatten && (plan.Schema.IsSingleValue || plan.Schema.Columns.Any(column => column.Type == ColumnType.Object)))
        {
            var leaves = plan.Schema.Columns.Where(column => column.Type != ColumnType.Object || column.Field.Children.Count == 0).ToList();
            plan = new ProjectNode(
                plan,
                [.. leaves.Select(column => new ColumnRef(column))],
                [.. leaves.Select(column => column.Path == "" ? "value" : column.Path)]);
        }

        return Bound(plan, context);
    }

    /// <summary>The result's columns and rows, and once those have been taken its warnings.</summary>
    public (TableSchema Schema, IEnumerable<RowBatch> Rows, Func<IReadOnlyList<string>> Warnings) Run() => WithinColumnLimit(plan =>
    {
        var (query, rows) = plan.TryGuess() ?? (plan.Bind(plan.Engine), null);
        return (query.Schema, rows ?? query.Run(query.Plan.AllColumns), new Func<IReadOnlyList<string>>(WarningsOf));

        IReadOnlyList<string> WarningsOf() => (query.Engine as WarningEngine)?.Warnings ?? [];
    });

    /// <summary>
    /// The plan with one column, the text that each row was read from. If columns were selected instead, and records are asked for,
    /// it has those: each as it was written where it is a plain column.
    /// </summary>
    public (BoundQuery Query, bool IsText) BindText(KeptText kept)
    {
        var reopen = Text.Reopen ?? throw new QueryException(
            "Only a scan of JSON has its lines at hand. Use LogStore.ScanJsonl, or another format such as jsonl.");
        return (this with { Engine = reopen(kept, null), KeptText = kept }).WithinColumnLimit(plan =>
        {
            var (scope, context) = plan.BindSteps(plan.Engine);
            return scope.Line is { } line ? (Bound(new ProjectNode(scope.Plan, [new ColumnRef(line)], ["line"]), context), true)
                : kept == KeptText.Record ? (Bound(scope.OwnFields(), context), false)
                : throw new QueryException(
                    "The raw format gives whole lines, so it cannot follow --select, --by, --metric or --unnest. Use --format jsonl.");
        });
    }

    // A step that stops early, or keeps a whole object, would not notice that the guess is wrong.
    private static bool ReadsEverythingFirst(PlanNode plan) =>
        (plan is AggregateNode && GoesRowByRow(plan.Input!)) || (plan.Input is { } input && ReadsEverythingFirst(input));

    private static bool GoesRowByRow(PlanNode plan) =>
        plan is ScanNode || (plan is FilterNode or ReshapeNode or ExpandNode && GoesRowByRow(plan.Input!));

    private (Scope Scope, QueryContext Context) BindSteps(QueryEngine engine)
    {
        var context = new QueryContext(Text) { Engine = engine, RunSettings = Settings, KeptText = KeptText, IsNarrowed = IsNarrowed };
        var all = Scope.Of(new ScanNode(engine.Schema));
        all = KeptText == KeptText.None ? all : all with { Distances = all.Distances.SetItem(all.Distances.Length - 1, Scope.OfLine) };
        return (Steps.Aggregate(DottedKeys.Merge(all, context), (scope, step) => step.Apply(scope, context)), context);
    }

    private BoundQuery Bound(PlanNode plan, QueryContext context) =>
        new(context.MayWarn ? new WarningEngine(context.Engine!, context) : context.Engine!, plan, Settings);

    /// <summary>Records with ids for keys have too many columns, which need not stop a query that names those that it reads.</summary>
    private T WithinColumnLimit<T>(Func<TextPlan, T> start)
    {
        try
        {
            return start(this);
        }
        catch (InputException error) when (error.HasTooManyColumns && Text.Reopen is { } reopen
            && (KeptText != KeptText.None || Steps.Exists(step => step.ChoosesColumns)))
        {
            var keys = ColumnLookup.KeysNamedIn(Steps.SelectMany(step => step.Texts));
            return start(this with { Engine = reopen(KeptText, keys), IsNarrowed = true });
        }
    }

    /// <summary>
    /// A grouping over files with no schema is first tried under the schema of their first rows, which nearly always holds and then
    /// saves a whole pass. Null if that cannot be done, or turns out wrong: the schema of all rows then decides.
    /// </summary>
    private (BoundQuery Query, List<RowBatch>? Rows)? TryGuess()
    {
        // With no columns every name binds as missing, and a key in a later row would go unnoticed.
        if (Steps.Exists(step => step.ReadsRows) || Engine.Guess is not { Schema.Columns.Count: > 0 } guess
            || TryBind(guess) is not { } hopeful || !ReadsEverythingFirst(hopeful.Plan))
        {
            return null;
        }

        try
        {
            return (hopeful, hopeful.Run(hopeful.Plan.AllColumns).ToList());
        }
        catch (WrongGuessException)
        {
            return null;
        }
    }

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
