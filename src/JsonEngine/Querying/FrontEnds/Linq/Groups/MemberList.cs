using System.Collections;
using JsonEngine.CompilerServices;
using JsonEngine.Querying.Handles;

namespace JsonEngine.Querying.Linq;

/// <summary>
/// A group's items, each made when it is asked for. It is a list so that LINQ's <c>Last</c> and <c>ElementAt</c> make just one.
/// </summary>
internal sealed class MemberList<T>(ArraySegment<(int Segment, int Row)> places, RowReader[] readers, Func<RowCursor, T> make) : IList<T>
{
    public int Count => places.Count;

    public bool IsReadOnly => true;

    public T this[int index]
    {
        get => make(new RowCursor(readers[places[index].Segment], places[index].Row));
        set => throw new NotSupportedException();
    }

    public IEnumerator<T> GetEnumerator()
    {
        for (int index = 0; index < Count; index++)
        {
            yield return this[index];
        }
    }

    public int IndexOf(T item) =>
        Enumerable.Range(0, Count).FirstOrDefault(index => EqualityComparer<T>.Default.Equals(this[index], item), -1);

    public bool Contains(T item) => IndexOf(item) >= 0;

    public void CopyTo(T[] array, int arrayIndex)
    {
        for (int index = 0; index < Count; index++)
        {
            array[arrayIndex + index] = this[index];
        }
    }

    public void Add(T item) => throw new NotSupportedException();

    public void Insert(int index, T item) => throw new NotSupportedException();

    public bool Remove(T item) => throw new NotSupportedException();

    public void RemoveAt(int index) => throw new NotSupportedException();

    public void Clear() => throw new NotSupportedException();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
