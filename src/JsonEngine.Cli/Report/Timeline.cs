namespace JsonEngine.Cli.Report;

/// <summary>Windows of a round length that cover all calls, in unix seconds.</summary>
internal sealed record Timeline(long Start, long Step, int Count)
{
    private const int MaxWindows = 80;
    private const long Minute = 60, Hour = 60 * Minute, Day = 24 * Hour;

    private static readonly long[] Steps =
        [
            1, 2, 5, 10, 15, 30, Minute, 2 * Minute, 5 * Minute, 10 * Minute, 15 * Minute,
            30 * Minute, Hour, 2 * Hour, 3 * Hour, 6 * Hour, 12 * Hour, Day, 2 * Day, 7 * Day,
        ];

    public static Timeline Covering(long first, long last)
    {
        long least = ((last - first) / (MaxWindows - 1)) + 1;
        long step = Steps.FirstOrDefault(round => round >= least, ((least / Day) + 1) * Day);
        long start = first - (((first % step) + step) % step);
        return new Timeline(start, step, (int)((last - start) / step) + 1);
    }
}
