using System.Collections;
using JsonEngine.CompilerServices;
using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Linq;

namespace JsonEngine;

/// <summary>
/// A query whose items are groups or projections. It is immutable, runs each time it is enumerated, and may be run from
/// many threads.
/// </summary>
/// <typeparam name="T">The items.</typeparam>
public class ResultQuery<T> : IEnumerable<T>, IHasPlannedItems<T>, IRemakable
{
    private Func<LambdaFacts[], ResultQuery<T>>? _remake;

    internal ResultQuery(ResultSource<T> source, RunSettings settings) => (Source, Settings) = (source, settings);

    PlannedItems<T>? IHasPlannedItems<T>.Items => Source.Planned(Settings, this);

    internal ResultSource<T> Source { get; }

    internal RunSettings Settings { get; }

    /// <summary>Keeps the items that meet a condition, as in <c>Where(g => g.Count() > 100)</c>.</summary>
    public ResultQuery<T> Where(Func<T, bool> condition) =>
        new ResultQuery<T>(Source.Where(condition, LambdaFacts.Take(condition)), Settings)
            .MadeBy(known => Remade(known[..^1]).Where(known[^1].Describe(condition)));

    /// <summary>Makes something of each item.</summary>
    public ResultQuery<TResult> Select<TResult>(Func<T, TResult> selector) =>
        new ResultQuery<TResult>(Source.Select(selector, LambdaFacts.Take(selector)), Settings)
            .MadeBy(known => Remade(known[..^1]).Select(known[^1].Describe(selector)));

    /// <summary>Sorts, least first, keeping the order of equal items. Text is compared ordinally unless a comparer is given.</summary>
    public OrderedResultQuery<T> OrderBy<TKey>(Func<T, TKey> key, IComparer<TKey>? comparer = null) =>
        Order(key, comparer, descending: false);

    /// <summary>Sorts, greatest first, keeping the order of equal items. Text is compared ordinally unless a comparer is given.</summary>
    public OrderedResultQuery<T> OrderByDescending<TKey>(Func<T, TKey> key, IComparer<TKey>? comparer = null) =>
        Order(key, comparer, descending: true);

    /// <summary>Leaves out the first items.</summary>
    public ResultQuery<T> Skip(int count) => new(Source.Skip(count), Settings);

    /// <summary>Keeps the first items. After a sort, only these are ever put in order.</summary>
    public ResultQuery<T> Take(int count) => new(Source.Take(count), Settings);

    /// <summary>Keeps the first of each set of equal items.</summary>
    public ResultQuery<T> Distinct() => new(Source.Distinct(), Settings);

    /// <summary>The same query, stopped with <see cref="OperationCanceledException"/> when the token is cancelled.</summary>
    public ResultQuery<T> WithCancellation(CancellationToken cancellationToken) =>
        new(Source, Settings with { Cancellation = cancellationToken });

    /// <summary>The first item.</summary>
    /// <exception cref="InvalidOperationException">There is none.</exception>
    public T First() => Take(1).AsEnumerable().First();

    /// <summary>The first item, or the default when there is none.</summary>
    public T? FirstOrDefault() => Take(1).AsEnumerable().FirstOrDefault();

    /// <summary>Runs the query.</summary>
    public List<T> ToList() => [.. AsEnumerable()];

    /// <summary>Runs the query.</summary>
    public T[] ToArray() => [.. AsEnumerable()];

    /// <summary>Runs the query without blocking the caller.</summary>
    public Task<List<T>> ToListAsync(CancellationToken cancellationToken = default) =>
        Background.Run(Settings, settings => Source.Run(settings, []).ToList(), cancellationToken);

    /// <summary>The items as they come, without blocking the caller and without holding them all.</summary>
    public IAsyncEnumerable<T> AsAsyncEnumerable() => AsyncResults.Of(Settings, settings => Source.Run(settings, []));

    /// <summary>The items as a plain sequence, to go on with LINQ to Objects.</summary>
    public IEnumerable<T> AsEnumerable()
    {
        foreach (var item in Source.Run(Settings, []))
        {
            yield return item;
        }
    }

    /// <summary>The steps that the query would run, with the columns it reads and the segments it skips; or its SQL.</summary>
    public string Explain() => Source.Explain(Settings, []);

    /// <inheritdoc/>
    /// <exception cref="QueryException">
    /// The items are rows on a server: fetch those with <see cref="ToList"/> or <see cref="AsEnumerable"/>.
    /// </exception>
    public IEnumerator<T> GetEnumerator() => Source.IsDownload ? throw Downloads.Refusal() : Source.Run(Settings, []).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    object IRemakable.Remade(LambdaFacts[] known) => Remade(known);

    /// <summary>Notes how to apply the last operator again, given its facts after those of the operators before it.</summary>
    internal ResultQuery<T> MadeBy(Func<LambdaFacts[], ResultQuery<T>> remake)
    {
        _remake = remake;
        return this;
    }

    private protected ResultQuery<T> Remade(LambdaFacts[] known) => known is [] || _remake is null ? this : _remake(known);

    private OrderedResultQuery<T> Order<TKey>(Func<T, TKey> selector, IComparer<TKey>? comparer, bool descending)
    {
        var key = new ResultKey<T, TKey>(selector, comparer, descending);
        var sorted = Source is not RowSource<T> && Source.IsDownload
            ? throw Downloads.Refusal()
            : new OrderedResultQuery<T>(SortedRows<T>.Of(Source, key), Settings);
        sorted.MadeBy(known => Remade(known[..^1]).Order(known[^1].Describe(selector), comparer, descending));
        return sorted;
    }
}

/// <summary>Sorted groups or projections.</summary>
/// <typeparam name="T">The items.</typeparam>
public sealed class OrderedResultQuery<T> : ResultQuery<T>
{
    internal OrderedResultQuery(OrderedSource<T> source, RunSettings settings)
        : base(source, settings)
    {
    }

    /// <summary>Sorts equal items by a further key, least first.</summary>
    public OrderedResultQuery<T> ThenBy<TKey>(Func<T, TKey> key, IComparer<TKey>? comparer = null) =>
        Then(key, comparer, descending: false);

    /// <summary>Sorts equal items by a further key, greatest first.</summary>
    public OrderedResultQuery<T> ThenByDescending<TKey>(Func<T, TKey> key, IComparer<TKey>? comparer = null) =>
        Then(key, comparer, descending: true);

    private OrderedResultQuery<T> Then<TKey>(Func<T, TKey> selector, IComparer<TKey>? comparer, bool descending)
    {
        var sorted = new OrderedResultQuery<T>(((OrderedSource<T>)Source).ThenBy<TKey>(new(selector, comparer, descending)), Settings);
        sorted.MadeBy(known => ((OrderedResultQuery<T>)Remade(known[..^1])).Then(known[^1].Describe(selector), comparer, descending));
        return sorted;
    }
}
