using System.Diagnostics.CodeAnalysis;
using JsonEngine.Columns;
using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Lambdas;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Linq;

/// <summary>
/// The items of a whole query. <paramref name="mayThrow"/> says that a step calls a lambda, or takes a value to be there.
/// </summary>
internal sealed class QueryItems<T>(BoundQuery query, ItemMaker<T> maker, IEnumerable<T> plain, bool mayThrow = false)
    : PlannedItems<T>(maker, plain)
{
    public BoundQuery Query => query;

    public bool MayThrow => mayThrow;

    public override QueryItems<T> AsQuery() => this;

    public override PlannedItems<T> Where(Expr condition, IEnumerable<T> same) =>
        Then(FilterNode.Over(query.Plan, condition), same, condition);

    public override PlannedItems<T>? Sort(SortKey[] keys, bool isFurtherKey, IEnumerable<T> same) =>
        !isFurtherKey ? Then(new SortNode(query.Plan, keys), same, [.. keys.Select(key => key.Value)])
        : query.Plan is SortNode sort ? Then(sort.ThenBy(keys[0]), same, keys[0].Value)
        : null;

    public override PlannedItems<T> Slice(int skip, int? take, IEnumerable<T> same) => Then(SliceNode.Over(query.Plan, skip, take), same);

    public QueryItems<T> Then(PlanNode step, IEnumerable<T> same, params Expr[] values) => Then(step, Maker, same, values);

    public QueryItems<TItem> Then<TItem>(PlanNode step, ItemMaker<TItem> items, IEnumerable<TItem> same, params Expr[] values) =>
        new(query.Then(step), items, same, mayThrow || values.Any(Function.IsLiveRowsNeededBy));

    public override bool TryCompute(in AggregateCall call, [NotNullWhen(true)] out Chunk? figures, out int row)
    {
        row = 0;
        try
        {
            figures = Totals.Of(query, call);
            return true;
        }
        catch (Exception fault) when (fault is not (OperationCanceledException or BadLineException) && !query.Engine.IsRemote)
        {
            // LINQ to Objects throws what its callers expect, if it gets that far.
            figures = null;
            return false;
        }
    }

    /// <summary>The last items, found by counting first. Null unless the rows stay the same in between.</summary>
    public IEnumerable<T>? Last(int count, IEnumerable<T> same)
    {
        return query.Engine.Loaded is null ? null : Tail();

        IEnumerable<T> Tail()
        {
            long? all = count > 0 && TryCompute(AggregateCall.CountRows, out var figures, out _)
                ? ((NumericChunk)figures).GetInt64(0)
                : null;
            foreach (var item in all is null ? same : Then(SliceNode.Over(query.Plan, all.Value - count, null), same))
            {
                yield return item;
            }
        }
    }

    public override IEnumerable<T> Read(BoundFacts? reading) =>
        query.Engine.IsRemote ? Plain : mayThrow ? ReadOrGiveWay(reading) : Maker.Read(query, reading);

    private IEnumerable<T> ReadOrGiveWay(BoundFacts? reading)
    {
        int given = 0;
        using (var items = Maker.Read(query, reading).GetEnumerator())
        {
            while (TryMoveNext(items) is { } hasNext)
            {
                if (!hasNext)
                {
                    yield break;
                }

                given++;
                yield return items.Current;
            }
        }

        foreach (var item in Plain.Skip(given))
        {
            yield return item;
        }

        static bool? TryMoveNext(IEnumerator<T> items)
        {
            try
            {
                return items.MoveNext();
            }
            catch (Exception fault) when (fault is not (OperationCanceledException or BadLineException))
            {
                return null;
            }
        }
    }
}
