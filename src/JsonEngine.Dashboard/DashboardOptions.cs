namespace JsonEngine.Dashboard;

/// <summary>What the dashboard shows, and how much of the application's machine it may use.</summary>
public sealed class DashboardOptions
{
    /// <summary>
    /// The directory to show. By default it is that of the application's <see cref="DataCollector"/>. A relative path starts from the
    /// content root.
    /// </summary>
    public string? Directory { get; set; }

    /// <summary>Whether viewers are kept from adding scores and corrections, which is all that they can write.</summary>
    public bool ReadOnly { get; set; }

    /// <summary>How long a view or a download may take, with the wait for its turn. 30 seconds by default, a day at most.</summary>
    public TimeSpan QueryTimeout { get; set => field = Within(value, TimeSpan.FromTicks(1), TimeSpan.FromDays(1), nameof(QueryTimeout)); } =
        TimeSpan.FromSeconds(30);

    /// <summary>The most rows that a download may have, and the deepest that a list may be paged. 100,000 by default.</summary>
    public int MaxRows { get; set => field = Within(value, 1, 1 << 30, nameof(MaxRows)); } = 100_000;

    /// <summary>The most threads of one query. By default a quarter of the processors, and at least one.</summary>
    public int MaxThreads { get; set => field = Within(value, 1, 1024, nameof(MaxThreads)); } = Math.Max(1, Environment.ProcessorCount / 4);

    /// <summary>The most queries that run at once, for all viewers together. Others wait, holding no thread. 2 by default.</summary>
    public int MaxConcurrentQueries { get; set => field = Within(value, 1, 1024, nameof(MaxConcurrentQueries)); } = 2;

    private static T Within<T>(T value, T least, T most, string name)
        where T : IComparable<T>
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(value, least, name);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(value, most, name);
        return value;
    }
}
