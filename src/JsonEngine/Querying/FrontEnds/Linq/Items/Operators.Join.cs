using JsonEngine.Columns;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Linq;
using JsonEngine.Querying.Plan;

namespace JsonEngine.CompilerServices;

public static partial class Operators
{
    private const int MostJoinedItems = 4096;

    /// <summary>
    /// Stands for <see cref="Enumerable"/>'s <c>Join</c>. With a short list of different keys, that is a filter and a projection.
    /// </summary>
    /// <param name="outer">The rows.</param>
    /// <param name="inner">The list.</param>
    /// <param name="outerKey">The key of a row.</param>
    /// <param name="keyFacts">Of <paramref name="outerKey"/>.</param>
    /// <param name="innerKey">The key of an item of the list.</param>
    /// <param name="result">Makes an item of a row and its match.</param>
    /// <param name="facts">Of all three lambdas, as one from a row to its result.</param>
    public static IEnumerable<TResult> Join<T, TInner, TKey, TResult>(
        IEnumerable<T> outer,
        IEnumerable<TInner> inner,
        Func<T, TKey> outerKey,
        LambdaFacts keyFacts,
        Func<TInner, TKey> innerKey,
        Func<T, TInner, TResult> result,
        LambdaFacts facts)
    {
        if (PlannedItems<T>.Of(outer) is not QueryItems<T> { Maker.Layout.Projection: null } items || !facts.Has(LambdaTraits.Pure)
            || inner is not IReadOnlyCollection<TInner> { Count: <= MostJoinedItems } || TryList(inner, innerKey) is not { } listed
            || listed.DistinctBy(match => match.Key).Count() < listed.Length)
        {
            return Reading(outer, facts).Join(inner, outerKey, innerKey, result);
        }

        // A null key matches nothing, and so never gets into the dictionary.
#pragma warning disable CS8714
        var matches = listed.Where(match => match.Key is not null).ToDictionary();
#pragma warning restore CS8714
        var isListed = items.Maker.Call(
            (T item) => outerKey(item) is { } key && matches.ContainsKey(key), keyFacts.For(items.Maker.Layout))!;
        var condition = new And(new Unchanged(() => TryList(inner, innerKey)?.SequenceEqual(listed) == true), isListed);
        return items.Then(
            FilterNode.Over(items.Query.Plan, condition),
            items.Maker.Then(item => result(item, matches[outerKey(item)]), facts),
            items.Plain.Join(inner, outerKey, innerKey, result),
            condition);
    }

    // LINQ to Objects reads the list later, and only if there is a row, so a fault is left for then.
    private static (TKey Key, TInner Item)[]? TryList<TInner, TKey>(IEnumerable<TInner> inner, Func<TInner, TKey> key)
    {
        try
        {
            return [.. inner.Select(item => (key(item), item))];
        }
        catch (Exception)
        {
            return null;
        }
    }

    /// <summary>True for every row, as long as a joined list is as it was when the query was made.</summary>
    private sealed record Unchanged(Func<bool> Holds) : Function(ColumnType.Boolean)
    {
        public override bool NeedsLiveRows => true;

        public override Chunk Evaluate(Evaluator rows) => Holds()
            ? rows.Evaluate(Literal.Of(true))
            : throw new QueryException("The list that the query is joined with has changed. Call Join again, or AsEnumerable() before it.");

        public override string Describe() => "joined";
    }
}
