using System.Collections;

namespace JsonEngine.Querying.Linq;

/// <summary>The distinct values of one column of some items, which can be counted without making them.</summary>
internal sealed class DistinctItems<T>(PlannedItems<T> source, IEnumerable<T> plain) : IEnumerable<T>
{
    public PlannedItems<T> Source => source;

    public IEnumerator<T> GetEnumerator() => plain.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
