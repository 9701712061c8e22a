using JsonEngine.Columns;
using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Lambdas;
using JsonEngine.Querying.Linq;
using JsonEngine.Querying.Plan;

namespace JsonEngine.CompilerServices;

public static partial class Operators
{
    /// <summary>Stands for <see cref="Enumerable"/>'s <c>GroupBy</c>.</summary>
    public static IEnumerable<IGrouping<TKey, T>> GroupBy<T, TKey>(IEnumerable<T> source, Func<T, TKey> key, LambdaFacts facts) =>
        GroupsOf(source, key, facts) ?? source.GroupBy(key);

    /// <summary>Stands for <see cref="Enumerable"/>'s <c>GroupBy</c> with a selector of results.</summary>
    public static IEnumerable<TResult> GroupBy<T, TKey, TResult>(
        IEnumerable<T> source, Func<T, TKey> key, LambdaFacts facts, Func<TKey, IEnumerable<T>, TResult> result, LambdaFacts resultFacts) =>
        GroupsOf(source, key, facts) is { } groups
            ? Select(groups, group => result(group.Key, group), resultFacts.OfGroups())
            : source.GroupBy(key, result);

    /// <summary>Stands for <see cref="Enumerable"/>'s <c>CountBy</c>.</summary>
    public static IEnumerable<KeyValuePair<TKey, int>> CountBy<T, TKey>(
        IEnumerable<T> source, Func<T, TKey> key, LambdaFacts facts, IEqualityComparer<TKey>? comparer)
        where TKey : notnull
    {
        return comparer is null && GroupsOf(source, key, facts) is { } groups
            ? groups.Then(groups.Source.Select(PairOf, KnownFacts.KeyAndCount))
            : Reading(source, facts).CountBy(key, comparer);

        static KeyValuePair<TKey, int> PairOf(IGrouping<TKey, T> group)
        {
            int count = checked((int)((Group<TKey, T, ValueTuple>)group).Count());
            return new(group.Key ?? throw new ArgumentNullException(nameof(key)), count);
        }
    }

    /// <summary>Stands for <see cref="Enumerable"/>'s <c>DistinctBy</c>.</summary>
    public static IEnumerable<T> DistinctBy<T, TKey>(IEnumerable<T> source, Func<T, TKey> key, LambdaFacts facts)
    {
        if (PlannedItems<T>.Of(source) is QueryItems<T> items && facts.Has(LambdaTraits.Pure | LambdaTraits.GivesColumns)
            && facts.For(items.Maker.Layout) is { AreValuesDistinct: true } bound)
        {
            return items.Then(
                new FirstOfGroupsNode(items.Query.Plan, [.. bound.Reads.Select(read => read.Key)], [], 1), items.Plain.DistinctBy(key));
        }

        // Grouping reads every row first, where LINQ to Objects stops with its reader. So a key that can throw is left to that.
        return PlannedItems<T>.Of(source) is QueryItems<T> { MayThrow: false } rows && facts.For(rows.Maker.Layout).Formula is { } value
            && facts.Has(LambdaTraits.Pure) && !Function.IsLiveRowsNeededBy(value)
            && (typeof(TKey) == typeof(string) || PlainValues.TypeOf<TKey>() is not null)
            ? rows.Then(new FirstOfGroupsNode(rows.Query.Plan, [value], [], 1), rows.Plain.DistinctBy(key))
            : source.DistinctBy(key);
    }

    /// <summary>Stands for <see cref="Enumerable"/>'s <c>Distinct</c>.</summary>
    public static IEnumerable<T> Distinct<T>(IEnumerable<T> source)
    {
        if (PlannedItems<T>.Of(source) is not { } items || ColumnOf(items) is not { } column)
        {
            return source.Distinct();
        }

        return new DistinctItems<T>(
            items,
            items is QueryItems<T> rows
                ? rows.Then(new FirstOfGroupsNode(rows.Query.Plan, [column], [], 1), rows.Plain.Distinct())
                : source.Distinct());
    }

    /// <summary>Stands for <see cref="Enumerable"/>'s <c>ToLookup</c>. Its rows must be ones that nothing can change later.</summary>
    public static ILookup<TKey, T> ToLookup<T, TKey>(IEnumerable<T> source, Func<T, TKey> key, LambdaFacts facts) =>
        PlannedItems<T>.Of(source) is QueryItems<T> { MayThrow: false, Maker.Layout.Projection: null } items
            && items.Query is { Engine: LocalEngine { Loaded: { } table }, Settings.Cancellation.CanBeCanceled: false }
            && !table.Segments.Any(LentMemory.IsLent) && !new SameRows(items.Query).WantsCount
            && facts.Has(LambdaTraits.CapturesNothing) && GroupsOf(source, key, facts) is { } groups
            ? new GroupLookup<TKey, T>([.. groups])
            : source.ToLookup(key);

    /// <summary>Stands for <see cref="Enumerable"/>'s <c>ToHashSet</c>.</summary>
    public static HashSet<T> ToHashSet<T>(IEnumerable<T> source) =>
        [.. PlannedItems<T>.Of(source) is QueryItems<T> && Distinct(source) is DistinctItems<T> distinct ? distinct : source];

    /// <summary>The expression whose values the items are, if they are equal just when the plan takes them to be.</summary>
    private static Expr? ColumnOf<T>(PlannedItems<T> items) =>
        (typeof(T) == typeof(string) || PlainValues.TypeOf<T>() is not null) && KnownFacts.IdentityOf(items.Maker.Layout) is { } value
            && !Function.IsLiveRowsNeededBy(value)
            ? value
            : null;

    private static ResultItems<IGrouping<TKey, T>>? GroupsOf<T, TKey>(IEnumerable<T> source, Func<T, TKey> key, LambdaFacts facts)
    {
        if (PlannedItems<T>.Of(source) is not QueryItems<T> items || !facts.Has(LambdaTraits.Pure)
            || facts.Has(LambdaTraits.GivesIdentities)
            || facts.For(items.Maker.Layout) is { IsComplete: false } or { Deciding: [], Reads: not [] })
        {
            return null;
        }

        var selector = new RowKey<T, TKey>(items.Maker.Make, key, facts, items.Maker.Layout);
        var groups = new GroupSource<TKey, T, ValueTuple>(items.Query, selector, handles: null, items.Maker);
        return new(new Groupings<TKey, T>(groups), items.Query.Settings);
    }
}
