using System.Diagnostics;

namespace JsonEngine.Benchmarks.Suites;

/// <summary>How long one <c>Collect</c> call holds its caller, while every producer calls it as fast as it can.</summary>
internal static class LatencySuite
{
    public static void Run(Workloads data, Scoreboard board)
    {
        LlmLog[] events = [.. SyntheticEvents.Logs().Take(data.Scaled(1_000_000))];
        Measure(data, events, producers: 2);
        int[] producers = [1, 2, 16];
        board.AddTable(ResultTable.Of(
            producers.Select(count => (Producers: count, Microseconds: Measure(data, events, count))),
            ("Collect: producer threads", ColumnType.Integer, run => run.Producers),
            ("p50, µs", ColumnType.Number, run => run.Microseconds.Percentile(time => time, 50)),
            ("p99, µs", ColumnType.Number, run => run.Microseconds.Percentile(time => time, 99)),
            ("p99.9, µs", ColumnType.Number, run => run.Microseconds.Percentile(time => time, 99.9))));
    }

    private static double[] Measure(Workloads data, LlmLog[] events, int producers)
    {
        var microseconds = new double[events.Length];
        using (var collector = DataCollector.Open(data.PathOf("latency")))
        {
            using var ready = new Barrier(producers);
            Thread[] threads = [.. Enumerable.Range(0, producers).Select(producer => new Thread(() =>
            {
                ready.SignalAndWait();
                for (int i = events.Length * producer / producers; i < events.Length * (producer + 1) / producers; i++)
                {
                    long start = Stopwatch.GetTimestamp();
                    collector.Collect(events[i]);
                    microseconds[i] = (Stopwatch.GetTimestamp() - start) * 1e6 / Stopwatch.Frequency;
                }
            }))];
            Array.ForEach(threads, thread => thread.Start());
            Array.ForEach(threads, thread => thread.Join());
        }

        Directory.Delete(data.PathOf("latency"), recursive: true);
        return microseconds;
    }
}
