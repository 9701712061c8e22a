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
        Sort(input.Run(settings, WithKeys(uses))).Skip(skip).Select(entry => entry.Item);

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

    private (TFirst Key, T Item, int Position)[] Sort(IEnumerable<T> items)
    {
        if (limit is not { } count)
        {
            var all = items.Select((item, position) => (first.Select(item), item, position)).ToArray();
            Array.Sort(all, this);
            return all;
        }

        var top = new TopK<(TFirst, T, int)>(count, this);
        int next = 0;
        foreach (var item in items)
        {
            top.Offer((first.Select(item), item, next++));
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
