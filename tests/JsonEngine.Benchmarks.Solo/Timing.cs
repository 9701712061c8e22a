using System.Diagnostics;

namespace JsonEngine.Benchmarks;

public static class Timing
{
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(1.2), Measuring = TimeSpan.FromSeconds(0.6);

    public static double Once(Action work)
    {
        long start = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
    }

    /// <summary>
    /// The median in milliseconds of at least five warm runs. Garbage is collected when the runtime chooses, as in a
    /// service, so its cost is part of the figure. <paramref name="reset"/> runs before each, untimed.
    /// </summary>
    public static double Median(Action work, Action? reset = null)
    {
        GC.Collect();
        Repeat(work, reset, WarmUp, atLeast: 1);
        List<double> times = Repeat(work, reset, Measuring, atLeast: 5);
        return times.Order().ElementAt(times.Count / 2);
    }

    private static List<double> Repeat(Action work, Action? reset, TimeSpan duration, int atLeast)
    {
        List<double> times = [];
        for (long start = Stopwatch.GetTimestamp(); times.Count < atLeast || Stopwatch.GetElapsedTime(start) < duration;)
        {
            reset?.Invoke();
            times.Add(Once(work));
        }

        return times;
    }
}
