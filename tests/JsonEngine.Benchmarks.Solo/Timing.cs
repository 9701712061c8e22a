using System.Diagnostics;

namespace JsonEngine.Benchmarks;

public static class Timing
{
    // The JIT gives a method its final code after some sixty calls and a pause, which slow work is not made to wait for.
    private const int WarmRuns = 200, Turns = 5, LeastTurns = 2;
    private const double WarmUpMs = 700, LongestWarmUpMs = 2500, TurnMs = 150, EnoughMs = 4000;

    /// <summary>Scales how long work is warmed up and repeated. Below 1, figures come sooner and vary more.</summary>
    public static double Patience { get; set; } = 1;

    public static double Once(Action work)
    {
        long start = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
    }

    /// <summary>
    /// The median in milliseconds of at least five warm runs, or two that take seconds. Garbage is collected when the runtime
    /// chooses, as in a service, so its cost is part of the figure. <paramref name="reset"/> runs before each, untimed.
    /// </summary>
    public static double Median(Action work, Action? reset = null) => Medians([work], reset)[0];

    /// <summary>The <see cref="Median"/> of each work. They take turns, so that a machine whose speed drifts slows them alike.</summary>
    public static double[] Medians(Action[] works, Action? reset = null)
    {
        GC.Collect();
        foreach (var work in works)
        {
            Repeat(work, reset, until: (runs, ms) => ms > LongestWarmUpMs || (runs >= WarmRuns && ms > WarmUpMs));
        }

        List<double>[] times = [.. works.Select(_ => new List<double>())];
        for (int turn = 0; turn < Turns; turn++)
        {
            foreach (var (work, own) in works.Zip(times).Where(pair => turn < LeastTurns || pair.Second.Sum() < EnoughMs))
            {
                own.AddRange(Repeat(work, reset, until: (runs, ms) => runs > 0 && ms > TurnMs));
            }
        }

        return Array.ConvertAll(times, Middle);
    }

    public static double Middle(IReadOnlyCollection<double> figures) => figures.Order().ElementAt(figures.Count / 2);

    private static List<double> Repeat(Action work, Action? reset, Func<int, double, bool> until)
    {
        List<double> times = [];
        for (long start = Stopwatch.GetTimestamp(); !until(times.Count, Stopwatch.GetElapsedTime(start).TotalMilliseconds / Patience);)
        {
            reset?.Invoke();
            times.Add(Once(work));
        }

        return times;
    }
}
