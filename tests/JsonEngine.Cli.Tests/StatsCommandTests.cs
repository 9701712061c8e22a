using System.Diagnostics;
using System.Text.Json;

namespace JsonEngine.Cli.Tests;

public sealed class StatsCommandTests : IDisposable
{
    private readonly TempDirectory _temp = new();

    public void Dispose() => _temp.Dispose();

    [Fact]
    public void The_llmperf_events_give_the_published_figures_of_all_19_engines()
    {
        JsonElement engines = Tool.Run("stats", PublicData.PathOf("llmperf/events.jsonl"), "--format", "json").Json;

        Assert.Equal(19, engines.GetArrayLength());
        Assert.All(engines.EnumerateArray(), engine =>
        {
            var published =
                JsonElement.Parse(File.ReadAllText(PublicData.PathOf($"llmperf/summary/{engine.GetProperty("engine_id")}.json")));
            Assert.Equal(
                1 - published.GetProperty("results_error_rate").GetDouble(),
                engine.GetProperty("success_rate").GetDouble(),
                tolerance: 1e-12);
            Assert.All(["p50", "p95", "p99"], rank => Assert.Equal(
                1000 * published.GetProperty($"results_end_to_end_latency_s_quantiles_{rank}").GetDouble(),
                engine.GetProperty("success_latency_ms").GetProperty(rank).GetDouble(),
                tolerance: 0.5));
            Assert.False(engine.TryGetProperty("cost_usd", out _));
        });
    }

    [Theory]
    [InlineData("a,b,c,now")]
    [InlineData("b", "--since", "2023-11-14T22:13:21Z", "--until", "1700000002")]
    [InlineData("now", "--since", "2h")]
    [InlineData("", "--until", "2020-01-01")]
    public void Since_is_inclusive_and_until_is_not(string expected, params string[] range)
    {
        long now = DateTimeOffset.UtcNow.ToUnixTimeSeconds();
        _temp.Write("events.jsonl", Call("a", 1_700_000_000) + Call("b", 1_700_000_001) + Call("c", 1_700_000_002) + Call("now", now));

        JsonElement engines = Tool.Run(["stats", _temp.Path, "--format", "json", .. range]).Json;
        Assert.Equal(expected, string.Join(',', engines.EnumerateArray().Select(engine => engine.GetProperty("engine_id"))));
    }

    [Fact]
    public void The_table_leaves_out_empty_columns_and_a_bad_line_is_a_warning()
    {
        ToolResult result = Tool.Pipe(Call("a", 1) + "{oops}\n", "stats", "-");

        Assert.Equal(0, result.ExitCode);
        Assert.Equal(["engine", "calls", "success_rate", "avg_ms", "p50_ms", "p95_ms", "p99_ms"], result.Output.Split('\n')[0]
            .Split(' ', StringSplitOptions.RemoveEmptyEntries));
        Assert.Contains("line 2", result.Error);
    }

    [Fact]
    public void A_log_of_another_shape_is_refused_with_advice()
    {
        ToolResult result = Tool.Pipe("{\"model\":\"a\"}\n", "stats", "-");

        Assert.Equal((2, ""), (result.ExitCode, result.Output));
        Assert.Contains("use query", result.Error);
    }

    [Fact]
    public async Task Watching_shows_new_figures_when_events_arrive()
    {
        string events = _temp.Write("events.jsonl", Call("a", 1));
        using Process watching = Tool.Start(["stats", _temp.Path, "--watch", "--format", "jsonl"]);
        try
        {
            Assert.Contains("\"count\":1,", await watching.StandardOutput.ReadLineAsync().WaitAsync(TimeSpan.FromMinutes(2)));
            File.AppendAllText(events, Call("a", 2));
            Assert.Contains("\"count\":2,", await watching.StandardOutput.ReadLineAsync().WaitAsync(TimeSpan.FromMinutes(2)));
        }
        finally
        {
            watching.Kill();
            await watching.WaitForExitAsync();
        }
    }

    private static string Call(string engine, long time) =>
        $$$"""{"schema_version":1,"trace_id":"t","task_id":"k","engine_id":"{{{engine}}}","timestamp":{{{time}}},"input":"","output":"","metrics":{"latency_ms":5,"success":true}}"""
            + "\n";
}
