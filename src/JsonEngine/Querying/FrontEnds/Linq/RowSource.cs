using JsonEngine.CompilerServices;
using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Lambdas;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Linq;

/// <summary>
/// One item a row, each made once and in order. Only the columns that the compiler saw the selector read are fetched, or else all.
/// </summary>
internal sealed class RowSource<T>(BoundQuery query, ItemMaker<T> maker, LambdaFacts? facts) : ResultSource<T>
{
    public override bool IsDownload => query.Engine.IsRemote;

    private bool IsPure => facts?.Has(LambdaTraits.Pure) == true;

    public override IEnumerable<T> Run(RunSettings settings, IEnumerable<Use<T>> uses) =>
        maker.Read(query with { Settings = settings }, null);

    public override string Explain(RunSettings settings, IEnumerable<Use<T>> uses) =>
        query.Engine.Explain(query.Plan, maker.Layout.Projection?.Columns ?? query.Plan.AllColumns, settings);

    public override QueryItems<T>? Planned(RunSettings settings, IEnumerable<T> plain) =>
        IsPure ? new(query with { Settings = settings }, maker, plain) : null;

    // LINQ to Objects calls a selector for the items that it skips only right after a filter, where it cannot jump.
    public override ResultSource<T> Skip(int count) =>
        facts?.Has(LambdaTraits.HasEffects) == true && query.Plan is FilterNode or UnnestNode && !IsDownload
            ? base.Skip(count)
            : Then(SliceNode.Over(query.Plan, count, null));

    public override ResultSource<T> Take(int count) => Then(SliceNode.Over(query.Plan, 0, count));

    public override ResultSource<T> Where(Func<T, bool> condition, LambdaFacts? conditionFacts) =>
        FormulaOf(conditionFacts) is { Type: ColumnType.Boolean } test
            ? Then(FilterNode.Over(query.Plan, test))
            : base.Where(condition, conditionFacts);

    public override ResultSource<T> Distinct()
    {
        if (!IsDownload && (!IsPure || facts!.Has(LambdaTraits.GivesIdentities) || maker.Layout.Projection is not { IsComplete: true }))
        {
            return base.Distinct();
        }

        var key = new RowKey<T, T>(maker.Make, item => item, facts, new(query.Schema));
        return new DistinctSource(
            this, new GroupSource<T, T, ValueTuple>(query, key, null, maker).Select(group => group.Key, KnownFacts.Data));
    }

    /// <summary>What a lambda over the items computes, if the plan can do that and cannot fail at it.</summary>
    public Expr? FormulaOf(LambdaFacts? lambda) =>
        IsPure && lambda?.For(maker.Layout).Formula is { } formula && !Function.IsLiveRowsNeededBy(formula) ? formula : null;

    public RowSource<T> Sort(SortKey key, bool isFurtherKey) =>
        Then(isFurtherKey ? ((SortNode)query.Plan).ThenBy(key) : new SortNode(query.Plan, [key]));

    private RowSource<T> Then(PlanNode step) => new(query.Then(step), maker, facts);

    private sealed class DistinctSource(ResultSource<T> all, ResultSource<T> keys) : ResultSource<T>
    {
        public override ResultSource<T> BeforeDistinct => all;

        public override IEnumerable<T> Run(RunSettings settings, IEnumerable<Use<T>> uses) => keys.Run(settings, uses);

        public override string Explain(RunSettings settings, IEnumerable<Use<T>> uses) => keys.Explain(settings, uses);
    }
}
