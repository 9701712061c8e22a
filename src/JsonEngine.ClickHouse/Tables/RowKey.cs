namespace JsonEngine.ClickHouse.Tables;

/// <summary>
/// The columns that identify a row. They follow from the line and its place in the shipper's files, so a row that is sent twice
/// has the same key, shard and partition both times. The table is a ReplacingMergeTree over this key and is read with FINAL,
/// which makes an insert safe to repeat whatever became of the first: lost, half applied, or still running.
/// </summary>
internal static class RowKey
{
    /// <summary>The UTC day of the event.</summary>
    public const string Date = "_date";

    /// <summary>The event's time to the second, as a DateTime that other tools can filter on. See <see cref="TableOrder"/>.</summary>
    public const string Time = "_time";

    /// <summary>A random number that a shipper keeps in its checkpoint.</summary>
    public const string Source = "_source";

    /// <summary>How many bytes the shipper had read before the line. It keeps identical events apart, and rows in their order.</summary>
    public const string Position = "_position";

    /// <summary>A hash of the line. It picks the shard, and keeps lines apart that share a checkpoint, as on a cloned machine.</summary>
    public const string Hash = "_hash";

    /// <summary>In the year 2104, near the end of what an old server takes for a Date.</summary>
    public const int LastDay = 49_000;

    /// <summary>Days since 1970, clamped. Day 0 is left for events with no time.</summary>
    public static ushort DayOf(long ticks) => (ushort)Math.Clamp((ticks - DateTime.UnixEpoch.Ticks) / TimeSpan.TicksPerDay, 1, LastDay);
}
