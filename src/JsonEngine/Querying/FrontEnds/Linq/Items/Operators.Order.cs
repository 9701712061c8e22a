using JsonEngine.Querying.Lambdas;
using JsonEngine.Querying.Linq;
using JsonEngine.Querying.Plan;

namespace JsonEngine.CompilerServices;

public static partial class Operators
{
    /// <summary>Stands for <see cref="Enumerable"/>'s <c>Order</c> and <c>OrderDescending</c>.</summary>
    public static IOrderedEnumerable<T> Order<T>(IEnumerable<T> source, bool descending) =>
        PlainValues.TypeOf<T>() is not null && source is IHasPlannedItems<T>
            ? OrderBy(source, static item => item, KnownFacts.Identity, descending)
            : descending ? source.OrderDescending() : source.Order();

    /// <summary>Stands for <see cref="Enumerable"/>'s <c>OrderBy</c> and <c>OrderByDescending</c>.</summary>
    public static IOrderedEnumerable<T> OrderBy<T, TKey>(IEnumerable<T> source, Func<T, TKey> key, LambdaFacts facts, bool descending) =>
        OrderBy(source, key, facts, comparer: null, descending);

    /// <summary>The same with a comparer.</summary>
    public static IOrderedEnumerable<T> OrderBy<T, TKey>(
        IEnumerable<T> source, Func<T, TKey> key, LambdaFacts facts, IComparer<TKey>? comparer, bool descending)
    {
        if (facts.Has(LambdaTraits.Pure) && ResultItems<T>.Of(source) is { } results)
        {
            return results.OrderBy(key, facts, comparer, descending);
        }

        return PlannedItems<T>.Of(source) is { } items && SortValue(items, key, facts, comparer) is { } value
            && items.Sort([new(value, descending)], isFurtherKey: false, Sort(items.Plain)) is { } sorted
            ? sorted
            : Sort(Before(source, key, facts));

        IOrderedEnumerable<T> Sort(IEnumerable<T> plain) =>
            descending ? plain.OrderByDescending(key, comparer) : plain.OrderBy(key, comparer);
    }

    /// <summary>Stands for <see cref="Enumerable"/>'s <c>ThenBy</c> and <c>ThenByDescending</c>.</summary>
    public static IOrderedEnumerable<T> ThenBy<T, TKey>(
        IOrderedEnumerable<T> source, Func<T, TKey> key, LambdaFacts facts, bool descending) =>
        ThenBy(source, key, facts, comparer: null, descending);

    /// <summary>The same with a comparer.</summary>
    public static IOrderedEnumerable<T> ThenBy<T, TKey>(
        IOrderedEnumerable<T> source, Func<T, TKey> key, LambdaFacts facts, IComparer<TKey>? comparer, bool descending)
    {
        if (source is ResultItems<T> results)
        {
            return results.ThenBy(key, facts, comparer, descending);
        }

        var same = descending ? source.ThenByDescending(key, comparer) : source.ThenBy(key, comparer);
        return PlannedItems<T>.Of(source) is { } items && SortValue(items, key, facts, comparer) is { } value
            && items.Sort([new(value, descending)], isFurtherKey: true, same) is { } sorted
            ? sorted
            : same;
    }

    // The plan sorts text ordinally, and LINQ to Objects only when it is told to.
    private static Expr? SortValue<T, TKey>(PlannedItems<T> items, Func<T, TKey> key, LambdaFacts facts, IComparer<TKey>? comparer) =>
        ReferenceEquals(comparer, StringComparer.Ordinal) && facts.For(items.Maker.Layout).Formula is { Type: ColumnType.Text } text ? text
        : key is Func<T, string?> words && typeof(TKey) == typeof(string) ? RankOfText(items, words, facts, (IComparer<string?>?)comparer)
        : comparer is null ? items.Maker.Express(key, facts)
        : null;

    // The distinct texts are put in order here and now, so nothing that decides them may be able to change.
    private static Function? RankOfText<T>(PlannedItems<T> items, Func<T, string?> key, LambdaFacts facts, IComparer<string?>? comparer)
    {
        if (items is not QueryItems<T> { MayThrow: false, Query.Engine.Loaded: not null, Maker.Layout.Projection: null } rows
            || !facts.Has(LambdaTraits.CapturesNothing) || comparer is not (null or StringComparer))
        {
            return null;
        }

        var unsorted = rows.Query.Plan is SortNode sort ? rows.Then(sort.Input!, []) : rows;
        if (TryDistinct(unsorted, key, facts) is not { } texts)
        {
            return null;
        }

        comparer ??= Comparer<string?>.Default;
        texts.RemoveAll(text => text is null);
        texts.Sort(comparer);
        var ranks = new Dictionary<string, int>(texts.Count);
        for (int place = 0, rank = 0; place < texts.Count; place++)
        {
            rank = comparer.Compare(texts[rank], texts[place]) == 0 ? rank : place;
            ranks[texts[place]!] = rank;
        }

        return rows.Maker.Call((T item) => key(item) is { } text ? ranks[text] : -1, facts.For(rows.Maker.Layout));
    }

    /// <summary>The values of a lambda in order of first appearance. Null if they cannot be had on columns, or if it throws.</summary>
    private static List<TKey>? TryDistinct<T, TKey>(IEnumerable<T> source, Func<T, TKey> key, LambdaFacts facts)
    {
        try
        {
            return GroupsOf(source, key, facts) is { } groups
                ? [.. groups.Then(groups.Source.Select(group => group.Key, KnownFacts.Data))]
                : null;
        }
        catch (Exception fault) when (fault is not (OperationCanceledException or BadLineException))
        {
            return null;
        }
    }
}
