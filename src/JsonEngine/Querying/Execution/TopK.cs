using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace JsonEngine.Querying.Execution;

/// <summary>
/// Keeps the first items of an order without sorting them all. Once it is full, an item that comes after the last one
/// kept costs one comparison. The order must be total: break ties by position.
/// </summary>
internal sealed class TopK<T>(int limit, IComparer<T> order)
{
    private readonly PriorityQueue<byte, T> _lastOnTop = new(Comparer<T>.Create((left, right) => order.Compare(right, left)));

    /// <summary>Once it is full, the item that the next one must come before in order to be kept.</summary>
    public bool TryGetBar([MaybeNullWhen(false)] out T last) => _lastOnTop.TryPeek(out _, out last) && _lastOnTop.Count == limit;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Offer(T item)
    {
        if (_lastOnTop.Count < limit)
        {
            _lastOnTop.Enqueue(0, item);
        }
        else if (_lastOnTop.TryPeek(out _, out var last) && order.Compare(item, last) < 0)
        {
            _lastOnTop.DequeueEnqueue(0, item);
        }
    }

    public T[] ToSortedArray()
    {
        T[] items = [.. _lastOnTop.UnorderedItems.Select(entry => entry.Priority)];
        Array.Sort(items, order);
        return items;
    }
}
