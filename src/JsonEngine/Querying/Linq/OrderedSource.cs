using System.Runtime.CompilerServices;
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

    public override IEnumerable<T> Run(RunSettings settings, IEnumerable<Action<T>> uses) =>
        Sort(settings, WithKeys(uses)).Skip(skip).Select(entry => entry.Item);

    public override string Explain(RunSettings settings, IEnumerable<Action<T>> uses) =>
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

    private (TFirst Key, T Item, int Position)[] Sort(RunSettings settings, IEnumerable<Action<T>> uses)
    {
        if (limit is not { } count)
        {
            var all = input.Run(settings, uses).Select((item, position) => (first.Select(item), item, position)).ToArray();
            Array.Sort(all, this);
            return all;
        }

        // Nearly every item loses to the last one kept on its first key alone.
        var top = new TopK<(TFirst Key, T, int)>(count, this);
        (TFirst Key, T, int) bar = default;
        bool isFull = false;
        int next = 0;

        // A key that is a plain value cannot hold on to its item, so the losers need no object of their own.
        bool borrows = !RuntimeHelpers.IsReferenceOrContainsReferences<TFirst>();
        foreach (var item in borrows ? input.Lend(settings, uses) : input.Run(settings, uses))
        {
            var key = first.Select(item);
            if (!isFull || first.CompareKeys(key, bar.Key) <= 0)
            {
                top.Offer((key, input.Keep(item), next++));
                isFull = top.TryGetBar(out bar);
            }
        }

        return top.ToSortedArray();
    }

    private int After(int count) => (int)Math.Clamp((long)skip + count, skip, int.MaxValue);

    private IEnumerable<Action<T>> WithKeys(IEnumerable<Action<T>> uses) =>
        [first.Use, .. later.Select(key => (Action<T>)key.Use), .. uses];
}

internal interface IResultKey<in T> : IComparer<T>
{
    void Use(T item);
}

internal sealed class ResultKey<T, TKey>(Func<T, TKey> selector, IComparer<TKey>? comparer, bool descending) : IResultKey<T>
{
    private readonly IComparer<TKey>? _comparer = comparer
        ?? (typeof(TKey) == typeof(string) ? (IComparer<TKey>)(object)StringComparer.Ordinal : null);

    public TKey Select(T item) => selector(item);

    public void Use(T item) => selector(item);

    public int Compare(T? left, T? right) => CompareKeys(selector(left!), selector(right!));

    public int CompareKeys(TKey left, TKey right)
    {
        (left, right) = descending ? (right, left) : (left, right);
        return _comparer?.Compare(left, right) ?? Comparer<TKey>.Default.Compare(left, right);
    }
}
