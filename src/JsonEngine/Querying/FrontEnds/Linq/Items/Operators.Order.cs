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
        comparer is null ? items.Maker.Express(key, facts)
        : !ReferenceEquals(comparer, StringComparer.Ordinal) ? null
        : facts.For(items.Maker.Layout).Formula is { Type: ColumnType.Text } text ? text
        : null;
}
