using JsonEngine.ClickHouse.Http;

namespace JsonEngine.ClickHouse.Sql;

/// <summary>
/// Hands out the names of one statement. An alias is seen by a whole query, so none is used twice, and none can be a column's.
/// </summary>
internal sealed class Aliases
{
    private int _count;

    /// <summary>Where long lists go, if they are to be kept out of the statement.</summary>
    public ValueSets? Sets { get; init; }

    public string Next() => SqlText.Name($"_{SqlText.Digits(++_count)}");
}

/// <summary>Expressions with a name each. One that is added twice is listed once, which old servers insist on.</summary>
internal sealed class AliasList(Aliases aliases)
{
    private readonly OrderedDictionary<string, string> _names = [];

    public int Count => _names.Count;

    public IEnumerable<string> Expressions => _names.Keys;

    public IEnumerable<string> Names => _names.Values;

    public string Add(string sql) => _names.TryGetValue(sql, out string? name) ? name : _names[sql] = aliases.Next();

    public override string ToString() => string.Join(",\n    ", _names.Select(pair => $"{pair.Key} AS {pair.Value}"));
}
