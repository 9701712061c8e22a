namespace JsonEngine.Json;

/// <summary>Enumerates a map, with no allocation when it is a <see cref="Dictionary{TKey, TValue}"/>.</summary>
internal struct MapEntries<T> : IDisposable
{
    private readonly IEnumerator<KeyValuePair<string, T>>? _other;
    private Dictionary<string, T>.Enumerator _dictionary;

    public MapEntries(IReadOnlyDictionary<string, T> map)
    {
        if (map is Dictionary<string, T> dictionary)
        {
            _dictionary = dictionary.GetEnumerator();
        }
        else
        {
            _other = map.GetEnumerator();
        }
    }

    public KeyValuePair<string, T> Current => _other is null ? _dictionary.Current : _other.Current;

    public readonly MapEntries<T> GetEnumerator() => this;

    public bool MoveNext() => _other?.MoveNext() ?? _dictionary.MoveNext();

    public readonly void Dispose() => _other?.Dispose();
}
