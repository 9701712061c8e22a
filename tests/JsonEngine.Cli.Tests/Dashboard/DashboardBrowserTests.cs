using System.Text.Json;
using JsonEngine.Tracing;
using static JsonEngine.Cli.Tests.Viewing;

namespace JsonEngine.Cli.Tests;

public sealed class DashboardBrowserTests(Browser browser) : IClassFixture<Browser>, IDisposable
{
    private readonly TempDirectory _temp = new();

    private string Data => _temp.PathOf("data");

    public void Dispose() => _temp.Dispose();

    [Fact]
    public async Task Real_calls_comparisons_and_logs_show_the_figures_of_the_commands()
    {
        _temp.Write("data/events.jsonl", await File.ReadAllBytesAsync(PublicData.PathOf("llmperf/events.jsonl")));
        _temp.Write("data/comparisons.jsonl", await File.ReadAllBytesAsync(PublicData.PathOf("vicuna/comparisons.jsonl")));
        string own = _temp.Write("data/llmfao.jsonl", await File.ReadAllBytesAsync(PublicData.PathOf("llmfao/results.jsonl")));
        var stats = Tool.Run("stats", Data, "--format", "json").Json
            .EnumerateArray().ToDictionary(each => each.GetProperty("engine_id").GetString()!);
        using var served = new Served(Data);
        await using var page = await browser.OpenAsync(served.Address.AbsoluteUri);
        await page.ReadyAsync();
        Assert.DoesNotContain("token", page.Tab.Url, StringComparison.Ordinal);

        var rows = await page.RowsAsync("engines");
        Assert.Equal(stats.Keys.Order(), rows.Select(row => row["Model"]).Order());
        foreach (var row in rows)
        {
            var engine = stats[row["Model"]];
            Assert.Equal(engine.GetProperty("count").GetDouble(), Number(row["Calls"]));
            Assert.Equal(engine.GetProperty("tokens_input").GetDouble(), Number(row["Tokens in"]));
            Assert.Equal(engine.GetProperty("tokens_output").GetDouble(), Number(row["Tokens out"]));
            Assert.Equal(100 - (100 * engine.GetProperty("success_rate").GetDouble()), Number(row["Errors"]), tolerance: 0.051);
            Assert.All(["p50", "p95", "p99"], rank =>
                Assert.Equal(
                    1, Number(row[rank]) / engine.GetProperty("success_latency_ms").GetProperty(rank).GetDouble(), tolerance: 0.005));
        }

        await page.ClickAsync("#headline a", "18.9%");
        Assert.Equal("539 calls", await page.TextAsync("#call-list h2"));

        await page.ClickAsync("#tabs a", "Ranking");
        Assert.Equal([3, 3, 30, 44, 207], (await page.RowsAsync("ranking")).Select(row => Number(row["Wins"])).Order());

        await page.VisitAsync("explore?channel=llmfao&range=all");
        string column = (await page.TextsAsync("#columns li")).First(each => each.EndsWith(" text", StringComparison.Ordinal))[..^5];
        await page.EnterAsync("metrics", $"count, count_distinct({column}) as kinds");
        var lines = File.ReadLines(own).Select(line => JsonElement.Parse(line)).ToList();
        Assert.Equal(
            [$"{lines.Count}", $"{lines.Select(line => line.GetProperty(column).GetString()).OfType<string>().Distinct().Count()}"],
            await page.TextsAsync("#result td"));
    }

    [Fact]
    public async Task Real_traces_are_drawn_with_their_known_totals()
    {
        Assert.Equal(0, Tool.Run("import", PublicData.PathOf("traces/agent-prism/smol_deep_research_agent.json"),
            PublicData.PathOf("traces/agentevals/tempo_export_with_batches.json"), "--out", Data, "--content").ExitCode);
        await using var app = await Hosted.StartAsync(Data);
        await using var page = await browser.OpenAsync($"{app.Address}/traces?sort=cost");
        await page.ReadyAsync();
        Assert.Equal(
            [("8", "6", "25,074", "$0.66"), ("86", "2", "4,777", "$0.0021")],
            (await page.RowsAsync("run-list")).Select(row => (row["Spans"], row["Calls"], row["Tokens"], row["Cost"])));

        await page.ClickAsync("#run-list td a");
        Assert.Equal(8, await page.MarksAsync("waterfall"));
        Assert.Equal(["25,074", "$0.66"], (await page.TextsAsync(".step .number"))[1..3]);
        await page.ClickAsync(".step summary", "ChatCompletion");
        await page.UntilAsync("document.querySelector('.step-details a')");
        await page.ClickAsync(".step-details a");
        Assert.Equal("assistant", (await page.TextsAsync(".messages h3"))[^1]);
    }

    [Fact]
    public async Task A_keyboard_goes_from_a_chart_to_its_calls_in_the_viewers_zone_and_the_address_can_be_shared()
    {
        var calls = new MadeUpCalls(Data).Calls;
        await using var app = await Hosted.StartAsync(Data);
        await using var page = await browser.OpenAsync($"{app.Address}?range=all", zone: "Asia/Tokyo");
        await page.ReadyAsync();
        await page.Tab.FocusAsync("#calls svg");
        await page.PressAsync("Home", "ArrowRight");
        Assert.Equal("2025-09-26 00:00 Asia/Tokyo", await page.TextAsync(".tooltip strong"));
        await page.PressAsync("Enter");
        var day = calls.FindAll(call => call.Timestamp.ToOffset(TimeSpan.FromHours(9)).Date == new DateTime(2025, 9, 26));
        Assert.Equal($"{day.Count} calls", await page.TextAsync("#call-list h2"));

        await page.PressAsync("/");
        await page.Tab.Keyboard.SendCharacterAsync("engin_id = 'small'");
        await page.PressAsync("Enter");
        Assert.Contains("did you mean 'engine_id'", await page.TextAsync("#mistake p"), StringComparison.Ordinal);
        Assert.True(page.Faults.TryDequeue(out string? logged) && logged.Contains("400", StringComparison.Ordinal));
        await page.EnterAsync("where", "engine_id = 'small'");
        await page.ClickAsync("#call-list th button", "Latency");
        await page.VisitAsync(page.Tab.Url);
        Assert.Equal(
            day.Where(call => call.EngineId == "small").OrderByDescending(call => call.Metrics.LatencyMs).Select(call => call.Input),
            await page.TextsAsync("#call-list .fills .line:first-child"));

        await page.VisitAsync("overview?by=task&range=all");
        await page.ClickAsync("#engines td a", "it's a summary");
        await page.ClickAsync(".pager a", "Next");
        Assert.Equal($"51 to 100 of {calls.Count(call => call.TaskId != "chat")}", await page.TextAsync(".pager p"));
    }

    [Fact]
    public async Task An_empty_directory_fills_by_itself_and_a_correction_reaches_the_training_set()
    {
        await using var app = await Hosted.StartAsync(Data);
        await using var page = await browser.OpenAsync($"{app.Address}/calls");
        await page.ReadyAsync();
        Assert.Equal("Waiting for the first event", await page.TextAsync("#welcome h2"));

        app.Collector.Collect(CallWith("Is it dry?", """
            [{"role":"assistant","content":"","parts":[{"type":"tool_call","id":"1","name":"weather","arguments":{"city":"Oslo"}}]},
             {"role":"tool","content":"","parts":[{"type":"tool_result","id":"1","result":"rain"}]},{"role":"assistant","content":"Yes."}]
            """));
        await app.Collector.FlushAsync();
        await page.UntilAsync("document.querySelector('#call-list')");
        await page.ClickAsync("#call-list td a");
        Assert.Equal(
            ["Is it dry?", """Calls weather{"city":"Oslo"}""", "Result of weatherrain", "Yes."], await page.TextsAsync(".bubble"));

        await page.ClickAsync("#correct summary");
        await page.Tab.EvaluateExpressionAsync("document.querySelector('textarea').focus(); document.querySelector('textarea').select()");
        await page.Tab.Keyboard.SendCharacterAsync("No, it rains.");
        await page.EnterAsync("value", "0.9");
        await page.UntilAsync("document.querySelector('.scores .badge')?.textContent === 'rating 0.90'");
        await page.ClickAsync("#good");
        await page.UntilAsync("document.querySelector('.scores .badge')?.textContent === 'rating 1.00'");
        Assert.Equal(
            ("No, it rains.", ScoreSource.User),
            ScoreBook.Load(Data).Scores is [var score] ? (score.CorrectedOutput, score.Source) : default);

        await page.VisitAsync("calls?score=rating&min=1");
        await page.Tab.EvaluateExpressionAsync("URL.createObjectURL = blob => { window.saved = blob; }");
        await page.ClickAsync("#download");
        await page.UntilAsync("window.saved");
        var messages = JsonElement.Parse(await page.Tab.EvaluateExpressionAsync<string>("saved.text()")).GetProperty("messages");
        Assert.Equal((4, "No, it rains."), (messages.GetArrayLength(), messages[3].GetProperty("content").GetString()));
    }

    [Fact]
    public async Task Logged_markup_is_text_in_every_view_of_a_phone()
    {
        const string Markup = "</script><img src=x><b>a rather long name of something that was logged</b>";
        await using var app = await Hosted.StartAsync(Data);
        var call = CallWith(Markup, JsonSerializer.Serialize(Markup));
        app.Collector.Collect(call with
        {
            EngineId = Markup,
            TaskId = Markup,
            TraceId = Markup,
            SessionId = Markup,
            ErrorType = Markup,
            Tags = [Markup],
            ModelCall = new() { Id = Markup, UserId = Markup },
            Metrics = call.Metrics with { Success = false },
        });
        app.Collector.Collect(CallScore.ForCall(Markup, Markup, 1) with { Comment = Markup });
        app.Collector.CollectEngineExecution(JsonSerializer.Serialize(Markup));
        app.Collector.Collect(new ComparisonResult
        {
            ComparisonId = "c",
            Query = "q",
            Candidates = [new() { EngineId = Markup, Output = "a" }, new() { EngineId = "other", Output = "b" }],
            Winner = new() { EngineId = Markup, Score = 1 },
        });
        await app.Collector.FlushAsync();

        await using var page = await browser.OpenAsync(app.Address, width: 360);
        await page.ReadyAsync();
        foreach (string tab in new[] { "Overview", "Calls", "Traces", "Sessions", "Explore", "Ranking", "Health" })
        {
            await page.ClickAsync("#tabs a", tab);
            await CheckAsync(tab == "Health" ? JsonSerializer.Serialize(Markup) : Markup);
            if (tab is "Calls" or "Traces" or "Sessions")
            {
                await page.ClickAsync("td a");
                await CheckAsync(Markup);
            }
        }

        async Task CheckAsync(string text)
        {
            Assert.Contains(text, await page.TextAsync("#content"), StringComparison.Ordinal);
            Assert.Empty(await page.TextsAsync("img, #empty"));
            Assert.False(await page.Tab.EvaluateExpressionAsync<bool>("document.documentElement.scrollWidth > innerWidth"), page.Tab.Url);
        }
    }

    [Fact]
    public async Task The_sample_fills_every_view()
    {
        using var served = new Served("--sample");
        await using var page = await browser.OpenAsync(served.Address.AbsoluteUri);
        await page.ReadyAsync();
        await page.ClickAsync("#live");
        Assert.Equal(8, (await page.TextsAsync("#headline .change")).Length);
        await page.ClickAsync("#tabs a", "Sessions");
        await page.ClickAsync("#run-list td a");
        Assert.Equal(await page.TextAsync(".totals div:nth-child(3) dd"), $"{(await page.TextsAsync(".waterfall")).Length}");
        await page.ClickAsync("#tabs a", "Explore");
        await page.ClickAsync("a.chip", "Cost by day");
        Assert.Equal(4, await page.MarksAsync("answer"));
        await page.ClickAsync("#tabs a", "Health");
        Assert.Contains(await page.RowsAsync("reasons"), row => (row["Place"], row["Rule"], row["Times"]) == ("/value", "maximum", "2"));
    }

    private static EngineExecution<string, JsonElement> CallWith(string input, string outputJson) => new()
    {
        TraceId = "t",
        TaskId = "chat",
        EngineId = "model",
        Timestamp = DateTimeOffset.UtcNow,
        Input = input,
        Output = JsonElement.Parse(outputJson),
        Metrics = new() { LatencyMs = 5, Success = true },
    };
}
