using System.Diagnostics;

namespace JsonEngine.Benchmarks;

public static class Timing
{
    // The JIT gives a method its final code after some sixty calls and a pause, which slow work is not made to wait for.
    private const int WarmRuns = 200;
    private const double WarmUpMs = 700, LongestWarmUpMs = 2500, MeasuringMs = 700;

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
        Repeat(work, reset, until: (runs, ms) => ms > LongestWarmUpMs || (runs >= WarmRuns && ms > WarmUpMs));
        List<double> times = Repeat(work, reset, until: (runs, ms) => runs >= 5 && ms > MeasuringMs);
        return times.Order().ElementAt(times.Count / 2);
    }

    private static List<double> Repeat(Action work, Action? reset, Func<int, double, bool> until)
    {
        List<double> times = [];
        for (long start = Stopwatch.GetTimestamp(); !until(times.Count, Stopwatch.GetElapsedTime(start).TotalMilliseconds);)
        {
            reset?.Invoke();
            times.Add(Once(work));
        }

        return times;
    }
}
