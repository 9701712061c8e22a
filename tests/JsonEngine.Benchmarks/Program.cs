using System.CommandLine;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using JsonEngine.Benchmarks;
using JsonEngine.Benchmarks.Suites;
using JsonEngine.Benchmarks.Wide;

Option<string> logs = new("--logs") { Description = "An llm_log file to use instead of a made one." };
Option<string> messy = new("--messy") { Description = "The same, with shuffled keys and spaces." };
Option<string> events = new("--events") { Description = "An engine_execution file." };
Option<string> month = new("--month") { Description = "A collector's directory of plain engine_execution files." };
Option<int> rows = new("--rows")
{
    Description = "The rows of a made log; the other workloads scale with it.",
    DefaultValueFactory = _ => Workloads.FullSize,
};
Option<string[]> native =
    new("--native") { Description = "Native AOT builds of JsonEngine.Benchmarks.Solo, to be measured with the runtimes." };
Option<string> tool = new("--tool") { Description = "A jsonengine program, to be measured as a whole process." };
Option<string> only =
    new("--only") { Description = "A regular expression for the names of the wide queries or history questions to run." };
Option<bool> alone = new("--alone") { Description = "Times the wide queries with no peer and no check, as for a profiler." };
Option<double> patience =
    new("--patience") { Description = "Scales the time spent on each figure.", DefaultValueFactory = _ => Timing.Patience };
Argument<string[]> chosen =
    new("suites") { Description = "Which to run. The default is all but kernels.", Arity = ArgumentArity.ZeroOrMore };

var suites = new Dictionary<string, Action<Workloads, Scoreboard, ParseResult>>
{
    ["load"] = (data, board, _) => LoadSuite.Run(data, board),
    ["query"] = (data, board, _) => QuerySuite.Run(data, board),
    ["wide"] = (data, board, parsed) =>
        WideSuite.Run("wide", WideQueries.All, data, board, parsed.GetValue(only), parsed.GetValue(alone)),
    ["opaque"] = (data, board, parsed) =>
        WideSuite.Run("opaque", OpaqueQueries.All, data, board, parsed.GetValue(only), parsed.GetValue(alone)),
    ["further"] = (data, board, parsed) =>
        WideSuite.Run("further", FurtherQueries.All, data, board, parsed.GetValue(only), parsed.GetValue(alone)),
    ["tool"] = (data, board, parsed) => ToolSuite.Run(data, board, parsed.GetValue(tool)),
    ["files"] = (data, board, _) => FileSuite.Run(data, board),
    ["history"] = (data, board, parsed) => HistorySuite.Run(data, board, parsed.GetValue(month), parsed.GetValue(only)),
    ["dashboard"] = (data, board, parsed) => DashboardSuite.Run(data, board, parsed.GetValue(month)),
    ["collect"] = (data, board, _) => CollectSuite.Run(data, board),
    ["record"] = (data, board, _) => RecordSuite.Run(data, board),
    ["intake"] = (data, board, _) => IntakeSuite.Run(data, board),
    ["validate"] = (data, board, _) => ValidateSuite.Run(data, board),
    ["vectors"] = (data, board, _) => VectorSuite.Run(data, board),
    ["memory"] = (data, board, _) => MemorySuite.Run(data, board),
    ["latency"] = (data, board, _) => LatencySuite.Run(data, board),
    ["runtimes"] = (data, board, parsed) => RuntimeSuite.Run(data, board, parsed.GetValue(native) ?? []),
    ["kernels"] = (_, _, _) =>
        BenchmarkRunner.Run<KernelBenchmarks>(DefaultConfig.Instance.AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance))),
};
chosen.AcceptOnlyFromAmong([.. suites.Keys]);

var root = new RootCommand("Runs JsonEngine beside its peers, checks that their answers agree, and prints the ratios.")
{
    chosen, logs, messy, events, month, rows, native, tool, only, alone, patience,
};
root.SetAction(parsed =>
{
    using var data = new Workloads(parsed.GetValue(rows), parsed.GetValue(logs), parsed.GetValue(messy), parsed.GetValue(events));
    Timing.Patience = parsed.GetValue(patience);
    var board = new Scoreboard();
    foreach (string suite in parsed.GetValue(chosen) is { Length: > 0 } names ? names : suites.Keys.Except(["kernels"]))
    {
        Console.Error.WriteLine($"Running {suite}...");
        suites[suite](data, board, parsed);
    }

    Console.WriteLine(board);
});
return root.Parse(args).Invoke();
