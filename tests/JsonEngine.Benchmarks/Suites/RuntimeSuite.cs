using System.Runtime.Intrinsics.X86;
using JsonEngine.Benchmarks.Peers;

namespace JsonEngine.Benchmarks.Suites;

/// <summary>The same work in a new process under each runtime and vector width: its first call, then warm ones.</summary>
internal static class RuntimeSuite
{
    public static void Run(Workloads data, Scoreboard board, string[] nativeBuilds)
    {
        List<(string Name, Dictionary<string, double> Times)> runs = [Measure("JIT", null)];
        if (Avx512F.IsSupported)
        {
            runs.Add(Measure("JIT, no AVX-512", null, ("DOTNET_EnableAVX512", "0")));
        }

        if (Avx2.IsSupported)
        {
            runs.Add(Measure("JIT, 128-bit", null, ("DOTNET_EnableAVX2", "0")));
        }

        runs.AddRange(nativeBuilds.Select(path => Measure($"AOT, {new FileInfo(path).Directory!.Name}", path)));
        board.AddTable(ResultTable.Of(
            runs[0].Times.Keys.Where(work => work != "peak MB"),
            [
                ("ms", ColumnType.Text, work => work),
                .. runs.Select(run => (run.Name, ColumnType.Number, (Func<string, object?>)(work => run.Times[work]))),
            ]));

        (string, Dictionary<string, double>) Measure(string name, string? native, params (string, string?)[] environment) =>
            (name, Processes.Solo(native, ["scan", data.Logs], environment)
                .Concat(Processes.Solo(native, ["load", data.Logs], environment))
                .ToDictionary());
    }
}
