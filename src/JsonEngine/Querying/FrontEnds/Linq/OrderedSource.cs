using System.Runtime.CompilerServices;
using JsonEngine.CompilerServices;
using JsonEngine.Querying.Execution;

namespace JsonEngine.Querying.Linq;

internal abstract class OrderedSource<T> : ResultSource<T>
{
    public abstract OrderedSource<T> ThenBy<TKey>(ResultKey<T, TKey> key);
}

/// <summary>A stable sort of results. Followed by a <c>Take</c>, it keeps only that many.</summary>
internal sealed class OrderedSource<T, TFirst>(
    ResultSource<T> input, ResultKey<T, TFirst> first, IResultKey<T>[] later, int skip = 0, int? limit = null)
    : OrderedSource<T>, IComparer<(TFirst Key, T Item, int Position)>
{
    public override OrderedSource<T> ThenBy<TKey>(ResultKey<T, TKey> key) => new OrderedSource<T, TFirst>(input, first, [.. later, key]);

    public override ResultSource<T> Skip(int count) => new OrderedSource<T, TFirst>(input, first, later, After(count), limit);

    public override ResultSource<T> Take(int count) =>
        new OrderedSource<T, TFirst>(input, first, later, skip, Math.Min(After(count), limit ?? int.MaxValue));

    public override IEnumerable<T> Run(RunSettings settings, IEnumerable<Use<T>> uses) =>
        Sorted(settings, WithKeys(uses));

    public override string Explain(RunSettings settings, IEnumerable<Use<T>> uses) =>
        FormattableString.Invariant(
            $"{input.Explain(settings, WithKeys(uses))}\nSort{(limit is null ? "" : " and keep the first ")}{limit}, on the results");

    public int Compare((TFirst Key, T Item, int Position) left, (TFirst Key, T Item, int Position) right)
    {
        int order = first.CompareKeys(left.Key, right.Key);
        for (int key = 0; order == 0 && key < later.Length; key++)
        {
            order = later[key].Compare(left.Item, right.Item);
        }

        return order != 0 ? order : left.Position - right.Position;
    }

    private IEnumerable<T> Sorted(RunSettings settings, IEnumerable<Use<T>> uses)
    {
        // The top items are found by selecting later keys at each comparison, which only a pure selector allows.
        var items = limit is { } count && later.All(key => key.Use.Facts?.Has(LambdaTraits.Pure) != false)
            ? Top(count, settings, uses)
            : All(settings, uses).Take(limit ?? int.MaxValue).Skip(skip);
        foreach (var item in items)
        {
            yield return item;
        }
    }

    private IEnumerable<T> All(RunSettings settings, IEnumerable<Use<T>> uses)
    {
        T[] items = [.. input.Run(settings, uses)];
        var entries = items.Select((item, position) => (Key: first.Select(item), Position: position)).ToArray();
        var further = Array.ConvertAll(later, key => key.SelectAll(items));
        Array.Sort(entries, (left, right) =>
        {
            int order = first.CompareKeys(left.Key, right.Key);
            for (int key = 0; order == 0 && key < further.Length; key++)
            {
                order = further[key](left.Position, right.Position);
            }

            return order != 0 ? order : left.Position - right.Position;
        });
        return entries.Select(entry => items[entry.Position]);
    }

    private IEnumerable<T> Top(int count, RunSettings settings, IEnumerable<Use<T>> uses)
    {
        // Nearly every item loses to the last one kept on its first key alone.
        var top = new TopK<(TFirst Key, T Item, int Position)>(count, this);
        (TFirst Key, T, int) bar = default;
        bool isFull = false;
        int next = 0;

        // A key that is a plain value cannot hold on to its item, so the losers need no object of their own.
        bool borrows = !RuntimeHelpers.IsReferenceOrContainsReferences<TFirst>() && first.Facts?.Has(LambdaTraits.Pure) != false;
        var rank = first is { Facts: { } facts, HasComparer: false } && typeof(TFirst) != typeof(string)
            ? new SieveStep.Rank(facts, first.IsDescending, skip, count)
            : null;
        var contenders = rank is null ? input : input.Sieved([rank]);
        foreach (var item in borrows ? contenders.Lend(settings, uses) : contenders.Run(settings, uses))
        {
            var key = first.Select(item);
            if (!isFull || first.CompareKeys(key, bar.Key) <= 0)
            {
                top.Offer((key, input.Keep(item), next++));
                isFull = top.TryGetBar(out bar);
            }
        }

        int ahead = rank?.Ahead ?? 0;
        return top.ToSortedArray().Take(count - ahead).Skip(skip - ahead).Select(entry => entry.Item);
    }

    private int After(int count) => (int)Math.Clamp((long)skip + count, skip, int.MaxValue);

    private IEnumerable<Use<T>> WithKeys(IEnumerable<Use<T>> uses) =>
        [first.Use, .. later.Select(key => key.Use), .. uses];
}

internal interface IResultKey<T> : IComparer<T>
{
    Use<T> Use { get; }

    /// <summary>Selects the key of each item once, and compares the items by their positions.</summary>
    Comparison<int> SelectAll(T[] items);
}

internal sealed class ResultKey<T, TKey>(Func<T, TKey> selector, IComparer<TKey>? comparer, bool descending) : IResultKey<T>
{
    private readonly IComparer<TKey>? _comparer = comparer
        ?? (typeof(TKey) == typeof(string) ? (IComparer<TKey>)(object)StringComparer.Ordinal : null);

    public LambdaFacts? Facts { get; } = LambdaFacts.Take(selector);

    public Func<T, TKey> Selector => selector;

    public bool HasComparer => comparer is not null;

    public bool IsDescending => descending;

    public Use<T> Use => new(item => selector(item), Facts);

    public TKey Select(T item) => selector(item);

    public Comparison<int> SelectAll(T[] items)
    {
        var keys = Array.ConvertAll(items, item => selector(item));
        return (left, right) => CompareKeys(keys[left], keys[right]);
    }

    public int Compare(T? left, T? right) => CompareKeys(selector(left!), selector(right!));

    public int CompareKeys(TKey left, TKey right)
    {
        (left, right) = descending ? (right, left) : (left, right);
        return _comparer?.Compare(left, right) ?? Comparer<TKey>.Default.Compare(left, right);
    }
}
