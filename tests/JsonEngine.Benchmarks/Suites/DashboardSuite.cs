using System.Net;
using System.Text.Json;
using JsonEngine.Benchmarks.Peers;
using JsonEngine.Indexing;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using static System.FormattableString;

namespace JsonEngine.Benchmarks.Suites;

/// <summary>Each view's request over the whole of an indexed month, from a dashboard with the default limits, over loopback.</summary>
internal static class DashboardSuite
{
    private const int TargetMs = 200;

    public static void Run(Workloads data, Scoreboard board, string? month)
    {
        string directory = Directory.CreateDirectory(data.PathOf("dashboard")).FullName;
        HistorySuite.Fill(directory, data, month);
        DirectoryIndex.Update(directory);

        var builder = WebApplication.CreateEmptyBuilder(new() { EnvironmentName = "Development" });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0));
        builder.Services.AddRoutingCore();
        using var app = builder.Build();
        app.MapJsonEngine("/llm", options => options.Directory = directory);
        app.StartAsync().GetAwaiter().GetResult();
        using var client = new HttpClient(new HttpClientHandler { UseProxy = false });
        client.BaseAddress = new Uri($"{app.Urls.Single()}/llm/api/");
        string Ask(string view) => client.GetStringAsync($"{view}&tz=Europe/Berlin").GetAwaiter().GetResult();

        using var duck = new DuckDb();
        string sql = $"select engine_id, count(*), sum(metrics.cost_usd) from {HistorySuite.Read(directory)} group by engine_id";
        Answers.MustAgree(
            "The overview",
            [.. JsonElement.Parse(Ask("overview?")).GetProperty("calls").GetProperty("groups").EnumerateArray().Select(FiguresOf)],
            duck.Run(sql));
        foreach (var (name, view) in ViewsOf(directory))
        {
            board.AddLimit($"Dashboard, {name}, ms", Timing.Median(() => Ask(view)), TargetMs);
        }

        board.AddNote(
            Invariant($"As a baseline, DuckDB sums the same month's calls and cost by model in {Timing.Once(() => duck.Run(sql)):0} ms."));
    }

    private static object?[] FiguresOf(JsonElement group) => group.GetProperty("total") is var total
        ? [group.GetProperty("key").GetString(), total.GetProperty("calls").GetInt64(), total.GetProperty("cost").GetDouble()]
        : [];

    private static (string Name, string Address)[] ViewsOf(string directory)
    {
        var calls = EngineExecutionStore.ScanJsonl(directory);
        var call = calls.Skip(calls.RowCount / 2).First();
        long at = call.Timestamp.ToUnixTimeSeconds();
        var end = calls.Max(e => e.Timestamp)!.Value;
        return
        [
            ("overview", "overview?"),
            ("overview of 15 days against the 15 before", Invariant($"overview?from={end.AddDays(-15):s}&to={end:s}")),
            ("overview, filtered", "overview?where=metrics.latency_ms > 300"),
            ("calls", "calls?"),
            ("calls, filtered and sorted", "calls?where=metrics.success&sort=latency&page=3"),
            ("calls, searched for a word", "calls?q=describe"),
            ("one call", Invariant($"call?trace={call.TraceId}&at={at}&model={call.EngineId}&ms={call.Metrics.LatencyMs}")),
            ("traces", "traces?"),
            ("traces, the costliest first", "traces?sort=cost"),
            ("one trace", $"trace?id={call.TraceId}"),
            ("sessions", "sessions?"),
            ("one session", $"session?id={call.SessionId}"),
            ("explore, cost by day and model", "explore?by=date_trunc('day', timestamp), engine_id&metrics=sum(metrics.cost_usd)"),
            ("ranking", "ranking?"),
            ("health", "health?"),
        ];
    }
}
