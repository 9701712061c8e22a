using JsonEngine.Columns;
using static JsonEngine.ClickHouse.Sql.SqlText;

namespace JsonEngine.ClickHouse.Tables;

/// <summary>
/// How a table is partitioned and sorted, and so how the server can skip rows by time: by the second, or by the day in a table
/// that has no time or that the first release made.
/// </summary>
internal sealed class TableOrder(TableHeader header)
{
    // The rows of a part that are read together. With the usual 8,192, an hour of events that came out of order costs half a month.
    private const int GranuleRows = 512;

    private const long LastSecond = RowKey.LastDay * TimeSpan.SecondsPerDay;

    /// <summary>The column that the key starts with.</summary>
    public string First => header.SortedByTime ? RowKey.Time : RowKey.Date;

    /// <summary>The server computes it, so that a shipper that does not know it writes the same keys.</summary>
    public IEnumerable<StoredColumn> Computed => !header.SortedByTime ? [] :
    [
        new(RowKey.Time, "DateTime('UTC')")
        {
            Default = $"toDateTime(toUInt32(least(greatest(intDiv(ifNull({Name(header.Time!)}, 0), {Digits(TimeSpan.TicksPerSecond)}), 0), "
                + $"{Digits(LastSecond)})), 'UTC')",
        },
    ];

    /// <param name="flushes">Whether the server can be told to flush an insert to disk before acknowledging it.</param>
    public string Engine(bool flushes) =>
        $"ReplacingMergeTree PARTITION BY toYYYYMM({First}) ORDER BY ({First}, {RowKey.Source}, {RowKey.Position}, {RowKey.Hash}) "
        + $"SETTINGS index_granularity = {Digits(header.SortedByTime ? GranuleRows : 8192)}"
        + (flushes ? ", fsync_after_insert = 1, fsync_part_directory = 1" : "");

    /// <summary>A comparison of the table's time with a constant, said again of the key. It lets through at least the same rows.</summary>
    /// <param name="symbol">Such as <c>&lt;</c> or <c>=</c>.</param>
    /// <param name="ticks">The constant.</param>
    public string Limit(string symbol, long ticks)
    {
        long second = Math.Clamp((ticks - DateTime.UnixEpoch.Ticks) / TimeSpan.TicksPerSecond, 0, LastSecond);
        string bound = header.SortedByTime
            ? $"toDateTime({Digits(second)})"
            : $"toDate('{ValueText.Date(DateTime.UnixEpoch.AddDays(RowKey.DayOf(ticks)).Ticks)}')";
        return $"{Name(First)} {symbol.TrimEnd('=')}= {bound}";
    }
}
