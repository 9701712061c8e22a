using JsonEngine.CompilerServices;
using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Lambdas;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Linq;

/// <summary>
/// One item a row, each made once and in order. Only the columns that the compiler saw the selector read are fetched, or else all.
/// Where a step of the plan may throw, <paramref name="plain"/> is the same items with that step taken one item at a time.
/// </summary>
internal sealed class RowSource<T>(BoundQuery query, ItemMaker<T> maker, LambdaFacts? facts, ResultSource<T>? plain = null)
    : ResultSource<T>
{
    public override bool IsDownload => query.Engine.IsRemote;

    private bool IsPure => facts?.Has(LambdaTraits.Pure) == true;

    public override IEnumerable<T> Run(RunSettings settings, IEnumerable<Use<T>> uses) =>
        plain is null ? maker.Read(query with { Settings = settings }, null) : Planned(settings, [])!;

    public override string Explain(RunSettings settings, IEnumerable<Use<T>> uses) =>
        query.Engine.Explain(query.Plan, maker.Layout.Projection?.Columns ?? query.Plan.AllColumns, settings);

    public override QueryItems<T>? Planned(RunSettings settings, IEnumerable<T> same) =>
        IsPure ? new(query with { Settings = settings }, maker, plain?.Run(settings, []) ?? same, mayThrow: plain is not null) : null;

    // LINQ to Objects calls a selector for the items that it skips only right after a filter, where it cannot jump.
    public override ResultSource<T> Skip(int count) =>
        facts?.Has(LambdaTraits.HasEffects) == true && query.Plan is FilterNode or UnnestNode && !IsDownload
            ? base.Skip(count)
            : Then(SliceNode.Over(query.Plan, count, null), () => base.Skip(count));

    public override ResultSource<T> Take(int count) => Then(SliceNode.Over(query.Plan, 0, count), () => base.Take(count));

    public override ResultSource<T> Where(Func<T, bool> condition, LambdaFacts? conditionFacts) =>
        Express(condition, conditionFacts) is { Type: ColumnType.Boolean } test
            ? Then(FilterNode.Over(query.Plan, test), () => base.Where(condition, conditionFacts), test)
            : base.Where(condition, conditionFacts);

    public override ResultSource<T> Distinct()
    {
        if (!IsDownload && (!IsPure || plain is not null || facts!.Has(LambdaTraits.GivesIdentities)
            || maker.Layout.Projection is not { IsComplete: true, Layout.Projection: null }))
        {
            return base.Distinct();
        }

        var key = new RowKey<T, T>(new(new(query.Schema), maker.Make), item => item, facts);
        return new DistinctSource(this, new GroupSource<T, T, ValueTuple>(query, key, null, maker));
    }

    /// <summary>Two pure projections as one, which reads only what the second needs. Null if that is not known.</summary>
    public RowSource<TResult>? TrySelect<TResult>(Func<T, TResult> selector, LambdaFacts? next) =>
        IsPure && !IsDownload && next?.Has(LambdaTraits.Pure) == true && next.For(maker.Layout).IsComplete
            ? new(query, maker.Then(selector, next), next, plain?.Select(selector, next))
            : null;

    /// <summary>What a lambda over the items computes, if the plan can do that.</summary>
    public Expr? Express<TValue>(Func<T, TValue> lambda, LambdaFacts? known) =>
        !IsPure || known is null ? null
        : known.For(maker.Layout).Formula is { } formula && !Function.IsLiveRowsNeededBy(formula) ? formula
        : IsDownload || !maker.Layout.IsTraceable ? null
        : maker.Express(lambda, known);

    public RowSource<T> Sort(SortKey key, bool isFurtherKey, OrderedSource<T> same) =>
        Then(isFurtherKey ? ((SortNode)query.Plan).ThenBy(key) : new SortNode(query.Plan, [key]), () => same, key.Value);

    private RowSource<T> Then(PlanNode step, Func<ResultSource<T>> same, Expr? value = null) =>
        new(query.Then(step), maker, facts, plain is not null || (value is not null && Function.IsLiveRowsNeededBy(value)) ? same() : null);

    private sealed class DistinctSource(ResultSource<T> all, ResultSource<Group<T, T, ValueTuple>> groups) : ResultSource<T>
    {
        private readonly ResultSource<T> _keys = groups.Select(group => group.Key, KnownFacts.Data);

        public override ResultSource<T> BeforeDistinct => all;

        public override long Count(RunSettings settings) => groups.Count(settings);

        public override IEnumerable<T> Run(RunSettings settings, IEnumerable<Use<T>> uses) => _keys.Run(settings, uses);

        public override string Explain(RunSettings settings, IEnumerable<Use<T>> uses) => _keys.Explain(settings, uses);
    }
}
