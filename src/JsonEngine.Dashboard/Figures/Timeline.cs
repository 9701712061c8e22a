namespace JsonEngine.Dashboard.Figures;

/// <summary>
/// Windows of a round length on a zone's wall clock, in unix seconds. Each runs from one edge to the next, so a day is 23 or 25 hours
/// long where the clocks change.
/// </summary>
internal sealed record Timeline(long Step, long[] Edges)
{
    private const int MaxWindows = 80;
    private const long Minute = 60, Hour = 60 * Minute, Day = 24 * Hour;

    private static readonly long[] Steps =
        [
            1, 2, 5, 10, 15, 30, Minute, 2 * Minute, 5 * Minute, 10 * Minute, 15 * Minute,
            30 * Minute, Hour, 2 * Hour, 3 * Hour, 6 * Hour, 12 * Hour, Day, 2 * Day, 7 * Day,
        ];

    internal int Count => Edges.Length - 1;

    /// <summary>Whether these are plain buckets counted from 1970, which any engine can compute.</summary>
    internal bool IsPlain => Array.TrueForAll(Edges, edge => edge % Step == 0);

    public static Timeline Covering(long first, long last, TimeZoneInfo zone)
    {
        long least = ((last - first) / (MaxWindows - 1)) + 1;
        long step = Steps.FirstOrDefault(round => round >= least, ((least / Day) + 1) * Day);
        long offset = OffsetAt(first), wall = first + offset;
        wall -= ((wall % step) + step) % step;

        // Windows of up to an hour stay round when the clocks change, and an hour that comes twice is then shown twice.
        List<long> edges = [Math.Min(InstantOf(wall), first)];
        while (edges[^1] <= last)
        {
            if (InstantOf(wall += step) is var edge && edge > edges[^1])
            {
                edges.Add(edge);
            }
        }

        return new Timeline(step, [.. edges]);

        // A time that the clocks skip is reached at the moment when they do.
        long InstantOf(long time)
        {
            long before = OffsetAt(time - Day), after = OffsetAt(time - before);
            return time - (step <= Hour ? offset : OffsetAt(time - after) == after ? after : before);
        }

        long OffsetAt(long time) => (long)zone.GetUtcOffset(
            DateTimeOffset.FromUnixTimeSeconds(Math.Clamp(time, 0, DateTimeOffset.MaxValue.ToUnixTimeSeconds()))).TotalSeconds;
    }

    /// <returns>The window that a time lies in, which is below zero or <see cref="Count"/> if it lies in none.</returns>
    internal int IndexOf(DateTimeOffset time) => Array.BinarySearch(Edges, time.ToUnixTimeSeconds()) is var at && at >= 0 ? at : ~at - 1;
}
