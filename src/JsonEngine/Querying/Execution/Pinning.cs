namespace JsonEngine.Querying.Execution;

/// <summary>An engine over rows that can change between two runs.</summary>
internal interface IPinnable
{
    /// <summary>An engine whose runs all see the same rows, and what holds those, if anything does.</summary>
    (QueryEngine Engine, IDisposable? Hold) Pin();
}

/// <summary>A query that may make several passes. Disposing lets go of its files at once; otherwise the garbage collector does.</summary>
internal readonly record struct PinnedQuery(BoundQuery Query, IDisposable? Hold) : IDisposable
{
    public void Dispose() => Hold?.Dispose();
}

internal static class Pinning
{
    /// <summary>The same query over its rows as the next run finds them, whatever is appended, rolled or erased after that.</summary>
    public static PinnedQuery Pin(this BoundQuery query) =>
        query.Engine is IPinnable changing && changing.Pin() is var (engine, hold)
            ? new(query with { Engine = engine }, hold)
            : new(query, null);
}
