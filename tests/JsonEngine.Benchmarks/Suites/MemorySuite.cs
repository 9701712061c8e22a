using JsonEngine.Benchmarks.Peers;

namespace JsonEngine.Benchmarks.Suites;

/// <summary>Memory, and how it and time grow with ten times the rows.</summary>
internal static class MemorySuite
{
    public static void Run(Workloads data, Scoreboard board)
    {
        board.AddLimit("Bytes allocated by a typed Collect", BytesPerCollect(data), 0);
        board.AddLimit("Bytes a loaded row", BytesPerRow(data.Logs), 64);

        string tenfold = data.Write("tenfold.jsonl", file =>
        {
            for (int copy = 0; copy < 10; copy++)
            {
                using var logs = File.OpenRead(data.Logs);
                logs.CopyTo(file, 1 << 20);
            }
        });
        board.AddLimit("Peak MB of a process that answers Q1 from the file", Processes.Solo(null, ["scan", data.Logs])["peak MB"], 150);
        board.AddLimit("The same with ten times the rows", Processes.Solo(null, ["scan", tenfold])["peak MB"], 150);

        // Each load starts with the last one's columns gone and their memory given back, so that both sizes get theirs from the system.
        static void Release() => GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        double Growth(Action<string> work, Action? reset = null)
        {
            double Time(string path, int runs) => Enumerable.Range(0, runs).Average(_ =>
            {
                reset?.Invoke();
                return Timing.Once(() => work(path));
            });

            // Each long run stands between short ones that take as long together, so a drift in the machine's speed cancels out.
            double Ratio()
            {
                double before = Time(data.Logs, runs: 5), large = Time(tenfold, runs: 1), after = Time(data.Logs, runs: 5);
                return large / ((before + after) / 2);
            }

            Ratio();
            return Timing.Middle([.. Enumerable.Range(0, 5).Select(_ => Ratio())]);
        }

        board.AddLimit(
            "Times the time for ten times the rows: Q1 from the file", Growth(path => Questions.Q1(LlmLogStore.ScanJsonl(path))), 11);
        board.AddLimit(
            "Times the time for ten times the rows: load and Q1", Growth(path => Questions.Q1(LlmLogStore.FromJsonl(path)), Release), 11);
        File.Delete(tenfold);
    }

    private static double BytesPerRow(string path)
    {
        long before = GC.GetTotalMemory(forceFullCollection: true);
        var logs = LlmLogStore.FromJsonl(path);
        return (double)(GC.GetTotalMemory(forceFullCollection: true) - before) / logs.RowCount;
    }

    private static double BytesPerCollect(Workloads data)
    {
        LlmLog[] events = [.. SyntheticEvents.Logs().Take(data.Scaled(200_000))];
        using var collector = DataCollector.Open(data.PathOf("allocations"));
        Action<LlmLog> collect = e => collector.Collect(e);
        Array.ForEach(events, collect);
        long before = GC.GetAllocatedBytesForCurrentThread();
        Array.ForEach(events, collect);
        return (double)(GC.GetAllocatedBytesForCurrentThread() - before) / events.Length;
    }
}
