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

    /// <summary>Stands for <see cref="Enumerable"/>'s <c>GroupBy</c> with a comparer.</summary>
    public static IEnumerable<IGrouping<TKey, T>> GroupBy<T, TKey>(
        IEnumerable<T> source, Func<T, TKey> key, LambdaFacts facts, IEqualityComparer<TKey>? comparer)
    {
        // Keys that the plan tells apart may be equal, so the lambda's reads are all that still holds.
        bool isOfText = comparer is IEqualityComparer<string?> texts && StringComparer.IsWellKnownOrdinalComparer(texts, out _);
        var reads = new LambdaFacts(facts.Has(LambdaTraits.Pure) ? LambdaTraits.Pure : LambdaTraits.None, facts.Reads);
        return (isOfText ? GroupsOf(source, key, reads, comparer, members => members) : null) ?? source.GroupBy(key, comparer);
    }

    /// <summary>Stands for <see cref="Enumerable"/>'s <c>GroupBy</c> with a selector of elements.</summary>
    public static IEnumerable<IGrouping<TKey, TElement>> GroupBy<T, TKey, TElement>(
        IEnumerable<T> source, Func<T, TKey> key, LambdaFacts facts, Func<T, TElement> element, LambdaFacts elementFacts)
    {
        // LINQ to Objects selects every element at once, and a group only those that are asked for. So that must make no difference.
        var groups = GroupsOf(source, key, facts, comparer: null, members =>
            elementFacts.Has(LambdaTraits.Pure | LambdaTraits.CapturesNothing)
            && elementFacts.For(members.Layout) is { IsComplete: true } bound
            && (elementFacts.Has(LambdaTraits.GivesColumns) || (bound.Formula is { } value && !Function.IsLiveRowsNeededBy(value)))
                ? members.Then(element, elementFacts)
                : null);
        return groups ?? Reading(source, facts.Beside(elementFacts)).GroupBy(key, element);
    }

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

    /// <summary>Stands for <see cref="Enumerable"/>'s <c>ToLookup</c>. Its rows must be ones that nothing can change later.</summary>
    public static ILookup<TKey, T> ToLookup<T, TKey>(IEnumerable<T> source, Func<T, TKey> key, LambdaFacts facts) =>
        PlannedItems<T>.Of(source) is QueryItems<T> { MayThrow: false, Maker.Layout.Projection: null } items
            && items.Query is { Engine: LocalEngine { Loaded: { } table }, Settings.Cancellation.CanBeCanceled: false }
            && !table.Segments.Any(LentMemory.IsLent) && !new SameRows(items.Query).WantsCount
            && facts.Has(LambdaTraits.CapturesNothing) && GroupsOf(source, key, facts) is { } groups
            ? new GroupLookup<TKey, T>([.. groups])
            : source.ToLookup(key);

    private static ResultItems<IGrouping<TKey, T>>? GroupsOf<T, TKey>(IEnumerable<T> source, Func<T, TKey> key, LambdaFacts facts) =>
        GroupsOf(source, key, facts, comparer: null, members => members);

    private static ResultItems<IGrouping<TKey, TMember>>? GroupsOf<T, TKey, TMember>(
        IEnumerable<T> source, Func<T, TKey> key, LambdaFacts facts, IEqualityComparer<TKey>? comparer,
        Func<ItemMaker<T>, ItemMaker<TMember>?> members)
    {
        if (PlannedItems<T>.Of(source)?.AsQuery() is not { } items || !facts.Has(LambdaTraits.Pure)
            || facts.Has(LambdaTraits.GivesIdentities) || members(items.Maker) is not { } maker
            || facts.For(items.Maker.Layout) is { IsComplete: false } or { Deciding: [], Reads: not [] })
        {
            return null;
        }

        var selector = new RowKey<T, TKey>(items.Maker, key, facts) { Comparer = comparer };
        var groups = new GroupSource<TKey, TMember, ValueTuple>(items.Query, selector, handles: null, maker);
        return new(new Groupings<TKey, TMember>(groups), items.Query.Settings);
    }
}
