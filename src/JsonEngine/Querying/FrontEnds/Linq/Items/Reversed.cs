using System.Collections;

namespace JsonEngine.Querying.Linq;

/// <summary>A query's items from last to first, of which the first few can be had without making the others.</summary>
internal sealed class Reversed<T>(IEnumerable<T> source) : IEnumerable<T>
{
    public IEnumerable<T> Source => source;

    public IEnumerator<T> GetEnumerator() => source.Reverse().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
