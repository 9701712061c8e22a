using System.Collections;
using JsonEngine.CompilerServices;
using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Lambdas;

namespace JsonEngine.Querying.Linq;

/// <summary>Groups, or what was made of them, as the plain sequence that an intercepted operator gives.</summary>
internal sealed class ResultItems<T>(ResultSource<T> source, RunSettings settings) : IOrderedEnumerable<T>, IHasPlannedItems<T>
{
    public ResultSource<T> Source => source;

    public RunSettings Settings => settings;

    PlannedItems<T>? IHasPlannedItems<T>.Items => source.Planned(settings, this);

    /// <summary>Null for rows, which the plan goes on with, and for any other sequence.</summary>
    public static ResultItems<T>? Of(IEnumerable<T> items) => items switch
    {
        ResultItems<T> { Source: not RowSource<T> } results => results,
        ResultQuery<T> { Source: { IsDownload: false } and not RowSource<T> } query when PlannedItems<T>.Of(query) is null =>
            new(query.Source, query.Settings),
        _ => null,
    };

    public ResultItems<TResult> Then<TResult>(ResultSource<TResult> next) => new(next, settings);

    public ResultItems<T> OrderBy<TKey>(Func<T, TKey> key, LambdaFacts facts, IComparer<TKey>? comparer, bool descending) =>
        Then(new OrderedSource<T, TKey>(source, KeyOf(key, facts, comparer, descending), []));

    public ResultItems<T> ThenBy<TKey>(Func<T, TKey> key, LambdaFacts facts, IComparer<TKey>? comparer, bool descending) =>
        Then(((OrderedSource<T>)source).ThenBy(KeyOf(key, facts, comparer, descending)));

    /// <summary>The items, each valid until the next, for an operator that ends them with a lambda.</summary>
    public IEnumerable<T> Lend(Use<T> use) => source.Lend(settings, [use with { IsLast = true }]);

    public IOrderedEnumerable<T> CreateOrderedEnumerable<TKey>(Func<T, TKey> keySelector, IComparer<TKey>? comparer, bool descending) =>
        ThenBy(keySelector, KnownFacts.Nothing, comparer, descending);

    public IEnumerator<T> GetEnumerator() => source.Run(settings, []).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    // LINQ to Objects sorts text by the culture.
    private static ResultKey<T, TKey> KeyOf<TKey>(Func<T, TKey> key, LambdaFacts facts, IComparer<TKey>? comparer, bool descending) =>
        new(facts.Describe(key), comparer ?? (typeof(TKey) == typeof(string) ? Comparer<TKey>.Default : null), descending);
}
