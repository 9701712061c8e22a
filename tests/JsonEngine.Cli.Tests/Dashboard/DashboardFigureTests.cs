using System.Net;
using System.Text.Json;
using JsonEngine.Dashboard.Figures;
using JsonEngine.Tracing;
using Call = JsonEngine.EngineExecution<string, string>;

namespace JsonEngine.Cli.Tests;

/// <summary>What the views are sent, against LINQ to Objects.</summary>
public sealed class DashboardFigureTests : IDisposable
{
    private readonly TempDirectory _temp = new();

    public void Dispose() => _temp.Dispose();

    [Fact]
    public async Task The_overview_has_the_figures_of_each_user_each_local_window_and_the_period_before()
    {
        var all = new MadeUpCalls(_temp.Path).Calls.FindAll(call => call.TaskId == "chat");
        var (from, length) = (MadeUpCalls.Start.AddDays(25), TimeSpan.FromDays(24));
        var calls = all.FindAll(call => call.Timestamp >= from && call.Timestamp < from + length);
        await using var app = await Hosted.StartAsync(_temp.Path);
        var overview = await app.AskAsync($"overview?by=user&where=task_id='chat'&from={from:s}Z&to={from + length:s}Z&tz=Europe/Berlin");

        var figures = overview.GetProperty("calls");
        Check(calls, figures.GetProperty("total"));
        Check(
            all.FindAll(call => call.Timestamp >= from - length && call.Timestamp < from),
            overview.GetProperty("previous").GetProperty("total"));
        var users = calls.ToLookup(call => call.ModelCall!.UserId);
        var groups = figures.GetProperty("groups").EnumerateArray().ToList();
        Assert.Equal(users.Count, figures.GetProperty("groupCount").GetInt32());
        Assert.InRange(groups.Count, 100, users.Count - 1);
        groups.ForEach(group => Check([.. users[Text(group, "key")]], group.GetProperty("total")));

        // The calls with no user are the largest group. The windows are half days, and one of them has thirteen hours.
        var berlin = TimeZoneInfo.FindSystemTimeZoneById("Europe/Berlin");
        foreach (var (own, windows) in new[] { (calls, figures), ([.. users[null]], groups[0]) })
        {
            Assert.Equal(
                own.CountBy(call => TimeZoneInfo.ConvertTime(call.Timestamp, berlin).Ticks / TimeSpan.FromHours(12).Ticks)
                    .Select(each => each.Value),
                windows.GetProperty("windows").EnumerateArray().Where(window => window.ValueKind != JsonValueKind.Null)
                    .Select(window => window.GetProperty("calls").GetInt32()));
        }
    }

    [Theory]
    [InlineData("America/New_York")]
    [InlineData("America/Santiago")]
    [InlineData("Australia/Lord_Howe")]
    [InlineData("Asia/Kathmandu")]
    public void Windows_cover_their_range_and_days_change_with_the_date(string name)
    {
        var (zone, random) = (TimeZoneInfo.FindSystemTimeZoneById(name), new Random(3));
        for (int round = 0; round < 300; round++)
        {
            long first = 1_700_000_000 + random.Next(40_000_000), last = first + (long)Math.Pow(10, random.NextDouble() * 8) - 1;
            var (step, edges) = Timeline.Covering(first, last, zone);
            Assert.True(edges[0] <= first && first < edges[1] && edges[^2] <= last && last < edges[^1] && edges.Length <= 83);
            Assert.Equal(edges.Distinct().Order(), edges);
            Assert.All(step >= 86_400 ? edges : [], edge => Assert.NotEqual(DateOf(edge - 1), DateOf(edge)));
        }

        DateTime DateOf(long time) => TimeZoneInfo.ConvertTime(DateTimeOffset.FromUnixTimeSeconds(time), zone).Date;
    }

    [Fact]
    public async Task Calls_are_searched_scored_sorted_and_paged()
    {
        var calls = new MadeUpCalls(_temp.Path).Calls;
        await using var app = await Hosted.StartAsync(_temp.Path);
        (string Address, IEnumerable<Call> Expected)[] cases =
        [
            ("page=3", calls.OrderByDescending(call => call.Timestamp).Skip(100)),
            ("sort=cost&order=asc&page=4", calls.OrderBy(call => call.Metrics.CostUsd).Skip(150)),
            ("q=GRÖßE&order=asc", calls.Where(call => call.Input.Contains("Größe", StringComparison.Ordinal))),
            ("q=größe", calls.Where(call => call.Input.Contains("Größe", StringComparison.Ordinal)).Reverse()),
            ("q=answer&page=3", Enumerable.Reverse(calls).Skip(100)),
            ("q=s-7&order=asc", calls.Where(call => call.SessionId == "s-7")),
            ("score=helpful&min=0.9&order=asc", calls.Where(call => MadeUpCalls.ScoreOf(call) >= 0.9)),
            ("max=0.1&where=not metrics.success&order=asc", calls.Where(call => MadeUpCalls.ScoreOf(call) <= 0.1 && !call.Metrics.Success)),
        ];
        foreach (var (address, expected) in cases)
        {
            Assert.NotEmpty(expected);
            Assert.Equal(
                expected.Take(50).Select(call => call.ModelCall!.Id),
                Rows(await app.AskAsync($"calls?{address}")).Select(row => Text(row, "id")));
        }
    }

    [Fact]
    public async Task A_search_or_a_filter_looks_inside_a_conversation_and_bad_lines_are_told()
    {
        _temp.Write("events.jsonl", """
            {"schema_version":1,"trace_id":"t","task_id":"c","engine_id":"e","metrics":{"latency_ms":1,"success":true},"output":"",
            """ + """ "timestamp":1,"input":[{"role":"user","content":"Say \"caf\u00e9\" twice"}]}""" + "\nnot an event\n");
        await using var app = await Hosted.StartAsync(_temp.Path);
        var found = await app.AskAsync("calls?q=\"café\" TWICE");
        Assert.Equal("Say \"café\" twice", Text(Assert.Single(Rows(found)), "prompt"));
        foreach (string where in new[] { "input[0].role = 'user'", "number(task_id) is null", "upper(engine_id) matches '^E'" })
        {
            Assert.Single(Rows(await app.AskAsync($"calls?where={where}&sort=latency")));
            var overview = await app.AskAsync($"overview?where={where}");
            Assert.Equal(1, overview.GetProperty("calls").GetProperty("total").GetProperty("calls").GetInt32());
        }

        string warning = Assert.Single((await app.AskAsync("overview")).GetProperty("warnings").EnumerateArray()).GetString()!;
        Assert.StartsWith("Skipped 1 bad line: events.jsonl", warning, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("traces")]
    [InlineData("sessions")]
    public async Task Runs_are_ranked_and_added_up(string view)
    {
        var runs = new MadeUpCalls(_temp.Path).Calls.GroupBy(call => view == "traces" ? call.TraceId : call.SessionId).ToList();
        await using var app = await Hosted.StartAsync(_temp.Path);
        (string Address, IEnumerable<IGrouping<string?, Call>> Expected)[] cases =
        [
            ("page=2", Enumerable.Reverse(runs).Skip(50)),
            ("sort=slowest", runs.OrderByDescending(run => run.Max(call => call.Metrics.LatencyMs))),
            ("sort=cost&failed=1",
                runs.Where(run => run.Any(call => !call.Metrics.Success)).OrderByDescending(run => run.Sum(call => call.Metrics.CostUsd))),
        ];
        foreach (var (address, expected) in cases)
        {
            Assert.Equal(
                expected.Take(50)
                    .Select(run => (run.Key, run.Count(), run.Sum(call => call.Metrics.TokensInput + call.Metrics.TokensOutput))),
                Rows(await app.AskAsync($"{view}?{address}"))
                    .Select(row => (Text(row, "id"), row.GetProperty("calls").GetInt32(), (long?)row.GetProperty("tokens").GetInt64())));
        }
    }

    [Fact]
    public async Task A_session_that_only_a_root_span_names_has_the_whole_trace()
    {
        await using var app = await Hosted.StartAsync(_temp.Path);
        var root = new TraceSpan
        {
            TraceId = "t",
            SpanId = "a",
            Name = "agent",
            Kind = TraceSpanKind.Agent,
            StartedAt = MadeUpCalls.Start,
            DurationMs = 900,
            Success = true,
        };
        app.Collector.Collect(root with { SpanId = "b", ParentSpanId = "a", Name = "tool", Success = false });
        app.Collector.Collect(root with { SessionId = "s" });
        app.Collector.Collect(new Call
        {
            TraceId = "t",
            TaskId = "chat",
            EngineId = "e",
            Timestamp = MadeUpCalls.Start,
            Input = "",
            Output = "",
            Metrics = new() { LatencyMs = 5, Success = true, CostUsd = 2 },
        });
        await app.Collector.FlushAsync();
        foreach (string address in new[] { "sessions", "sessions?failed=1", "sessions?sort=cost", "sessions?q=tool&sort=slowest" })
        {
            var run = Assert.Single(Rows(await app.AskAsync(address)));
            Assert.Equal(
                ("agent", 2.0, true), (Text(run, "name"), run.GetProperty("cost").GetDouble(), run.GetProperty("hasFailure").GetBoolean()));
        }
    }

    [Fact]
    public async Task A_download_is_whole_or_refused()
    {
        var calls = new MadeUpCalls(_temp.Path).Calls;
        await using var app = await Hosted.StartAsync(_temp.Path, options => options.MaxRows = 600);
        string[] lines = (await app.GetAsync("api/csv?by=engine_id")).Body.Split('\n');
        Assert.Equal(
            ["engine_id,count", .. calls.CountBy(call => call.EngineId).Select(engine => $"{engine.Key},{engine.Value}"), ""], lines);
        Assert.Equal(
            calls.Count(call => MadeUpCalls.ScoreOf(call) >= 0.5 && call.Metrics.Success),
            (await app.GetAsync("api/training-set?min=0.5")).Body.Count(character => character == '\n'));
        foreach (string tooMuch in new[] { "csv", "training-set", "calls?page=13" })
        {
            Assert.Equal(HttpStatusCode.BadRequest, (await app.GetAsync($"api/{tooMuch}")).Status);
        }

        var table = await app.AskAsync("explore?select=trace_id&limit=1000");
        Assert.Equal((600, true), (Rows(table).Count, table.GetProperty("hasMore").GetBoolean()));
    }

    private static List<JsonElement> Rows(JsonElement answer) => [.. answer.GetProperty("rows").EnumerateArray()];

    private static string? Text(JsonElement json, string name) => json.TryGetProperty(name, out var text) ? text.GetString() : null;

    private static void Check(List<Call> calls, JsonElement totals)
    {
        var successes = calls.FindAll(call => call.Metrics.Success);
        double? Figure(string name) => totals.TryGetProperty(name, out var value) ? value.GetDouble() : null;
        Assert.Equal((calls.Count, calls.Count - successes.Count), (Figure("calls"), Figure("failed")));
        Assert.Equal(calls.Sum(call => call.Metrics.TokensInput), Figure("tokensIn"));
        Assert.Equal(calls.Count(call => call.Metrics.CostUsd is null), Figure("unpriced"));
        Assert.Equal(calls.Sum(call => call.Metrics.CostUsd ?? 0), Figure("cost") ?? 0, tolerance: 1e-9);
        Assert.Equal(Median(successes.Select(call => call.Metrics.LatencyMs)), Figure("p50"));
        Assert.Equal(Median(successes.Select(call => call.Metrics.TimeToFirstTokenMs!.Value)), Figure("firstToken"));
        Assert.Equal(
            calls.Average(MadeUpCalls.ScoreOf) ?? -1,
            totals.TryGetProperty("scores", out var scores) ? scores[0].GetProperty("mean").GetDouble() : -1,
            tolerance: 1e-9);
    }

    private static double? Median(IEnumerable<long> values) =>
        values.Order().ToList() is [_, ..] sorted ? (sorted[sorted.Count / 2] + sorted[(sorted.Count - 1) / 2]) / 2.0 : null;
}
