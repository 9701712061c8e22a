using System.Diagnostics;
using JsonEngine;
using JsonEngine.Benchmarks;

// Prints one figure a line: a name, a tab and a number.
switch (args)
{
    case ["scan", var file]:
        Print("first Q1 from the file", Timing.Once(() => Questions.Q1(LlmLogStore.ScanJsonl(file))));
        Print("peak MB", Process.GetCurrentProcess().PeakWorkingSet64 / 1e6);
        return 0;
    case ["month", var directory]:
        var month = EngineExecutionStore.ScanJsonl(directory);
        _ = month.GroupByTime(e => e.Timestamp, TimeSpan.FromDays(1), e => e.EngineId).Select(g => g.Sum(e => e.Metrics.CostUsd)).ToList();
        _ = month.OrderByDescending(e => e.Metrics.LatencyMs).Take(20).ToList();
        _ = month.Query().Filter("output contains 'describe'").Count();
        Print("peak MB", Process.GetCurrentProcess().PeakWorkingSet64 / 1e6);
        return 0;
    case ["load", var file, .. var only]:
        LlmLogStore logs = null!;
        Print("first load", Timing.Once(() => logs = LlmLogStore.FromJsonl(file)));
        Print("first Q1", Timing.Once(() => Questions.Q1(logs)));
        Print("first Q6", Timing.Once(() => Questions.Q6(logs)));
        (string Name, Action Work)[] works =
        [
            .. Questions.All.Select((question, index) => ($"Q{index + 1}", (Action)(() => question(logs)))),
            ("load", () => LlmLogStore.FromJsonl(file)),
            ("Q1 from the file", () => Questions.Q1(LlmLogStore.ScanJsonl(file))),
        ];
        foreach (var (name, work) in only.Length == 0 ? works : only.Select(name => works.Single(work => work.Name == name)))
        {
            Print(name, Timing.Median(work));
        }

        return 0;
    default:
        Console.Error.WriteLine("Usage: scan FILE | month DIRECTORY | load FILE [NAME...]");
        return 2;
}

static void Print(string name, double figure) => Console.WriteLine(FormattableString.Invariant($"{name}\t{figure:0.###}"));
