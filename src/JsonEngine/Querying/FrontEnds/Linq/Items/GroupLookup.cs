using System.Collections;

namespace JsonEngine.Querying.Linq;

/// <summary>The groups of a loaded store by their keys. Their records are made when they are asked for.</summary>
internal sealed class GroupLookup<TKey, T>(List<IGrouping<TKey, T>> groups) : ILookup<TKey, T>
{
    public int Count => groups.Count;

    // The tuple lets a key be null.
    private Dictionary<ValueTuple<TKey>, IGrouping<TKey, T>> ByKey =>
        field ??= groups.ToDictionary(group => new ValueTuple<TKey>(group.Key));

    public IEnumerable<T> this[TKey key] => ByKey.TryGetValue(new(key), out var group) ? group : [];

    public bool Contains(TKey key) => ByKey.ContainsKey(new(key));

    public IEnumerator<IGrouping<TKey, T>> GetEnumerator() => groups.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
