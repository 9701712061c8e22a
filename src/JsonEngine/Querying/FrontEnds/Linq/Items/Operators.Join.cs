using JsonEngine.Columns;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Linq;
using JsonEngine.Querying.Plan;

// The keys of a join may be null, but those of its dictionary never are.
#pragma warning disable CS8714

namespace JsonEngine.CompilerServices;

public static partial class Operators
{
    /// <summary>
    /// Stands for <see cref="Enumerable"/>'s <c>Join</c>. With a list of different keys, that is a filter and a projection.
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
        if (Joinable(outer, facts) is not { } items || Matches(inner, innerKey) is not var (matches, isUnchanged))
        {
            return Reading(outer, facts).Join(inner, outerKey, innerKey, result);
        }

        var isListed = items.Maker.Call(
            (T item) => outerKey(item) is { } key && matches.ContainsKey(key), keyFacts.For(items.Maker.Layout));
        var condition = new And(isUnchanged, isListed!);
        return items.Then(
            FilterNode.Over(items.Query.Plan, condition),
            items.Maker.Then(item => result(item, matches[outerKey(item)]), facts),
            items.Plain.Join(inner, outerKey, innerKey, result),
            condition);
    }

    /// <summary>Stands for <see cref="Enumerable"/>'s <c>LeftJoin</c>, with arguments as for <see cref="Join"/>.</summary>
    public static IEnumerable<TResult> LeftJoin<T, TInner, TKey, TResult>(
        IEnumerable<T> outer,
        IEnumerable<TInner> inner,
        Func<T, TKey> outerKey,
        Func<TInner, TKey> innerKey,
        Func<T, TInner?, TResult> result,
        LambdaFacts facts) => Joinable(outer, facts) is { } items && Matches(inner, innerKey) is var (matches, isUnchanged)
        ? items.Then(
            FilterNode.Over(items.Query.Plan, isUnchanged),
            items.Maker.Then(item => result(item, outerKey(item) is { } key ? matches.GetValueOrDefault(key) : default), facts),
            items.Plain.LeftJoin(inner, outerKey, innerKey, result),
            isUnchanged)
        : Reading(outer, facts).LeftJoin(inner, outerKey, innerKey, result);

    private static QueryItems<T>? Joinable<T>(IEnumerable<T> outer, LambdaFacts facts) =>
        facts.Has(LambdaTraits.Pure) && PlannedItems<T>.Of(outer) is QueryItems<T> { Maker.Layout.Projection: null } items ? items : null;

    // Null if two items have one key. A null key matches nothing.
    private static (Dictionary<TKey, TInner> ByKey, Unchanged Test)? Matches<TInner, TKey>(
        IEnumerable<TInner> inner, Func<TInner, TKey> key)
    {
        if (inner is not IReadOnlyCollection<TInner> || TryList(inner, key) is not { } listed)
        {
            return null;
        }

        var byKey = new Dictionary<TKey, TInner>(listed.Length);
        return Array.TrueForAll(listed, match => match.Key is null || byKey.TryAdd(match.Key, match.Item))
            ? (byKey, new(() => TryList(inner, key)?.SequenceEqual(listed) == true))
            : null;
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

        public override Chunk Evaluate(Evaluator rows) => (rows.Memory?.Of<object>(this, () => Holds()) ?? Holds()) is true
            ? rows.Evaluate(Literal.Of(true))
            : throw new QueryException("The list that the query is joined with has changed. Call Join again, or AsEnumerable() before it.");

        public override string Describe() => "joined";
    }
}
