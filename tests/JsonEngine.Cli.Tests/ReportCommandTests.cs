namespace JsonEngine.Cli.Tests;

public sealed class ReportCommandTests(Browser browser) : IClassFixture<Browser>, IDisposable
{
    private readonly TempDirectory _temp = new();

    public void Dispose() => _temp.Dispose();

    [Fact]
    public async Task The_llmperf_calls_are_charted_and_can_be_explored()
    {
        await using var page = await browser.OpenAsync(Report(PublicData.PathOf("llmperf/events.jsonl")));
        Assert.Equal(["2,845", "to 19 engines", "18.9%", "539 failed"], (await page.TextsAsync("#headline dd"))[..4]);
        foreach (string card in new[] { "errors", "latency", "distribution" })
        {
            Assert.Equal(8, await page.MarksAsync(card));
        }

        Assert.Equal(2 * 8, await page.MarksAsync("tokens"));
        await page.Tab.ClickAsync(".chip");
        Assert.Equal((7, 8), (await page.MarksAsync("latency"), await page.MarksAsync("calls")));
        await page.Tab.HoverAsync("#distribution svg");
        Assert.Equal(["p50", "p95", "p99"], (await page.TextsAsync(".tooltip:not([hidden]) .name"))[1..]);

        await page.Tab.ClickAsync("#engines th button");
        Assert.Equal(
            ("anyscale_7b", 19), await page.TextsAsync("#engines td:first-child") is var names ? (names[0], names.Length) : default);
        await page.Tab.ClickAsync("#engines th button");
        Assert.Equal(Enumerable.Reverse(names), await page.TextsAsync("#engines td:first-child"));
    }

    [Fact]
    public async Task The_vicuna_comparisons_give_a_ranking_and_tiers()
    {
        Assert.Equal(
            0,
            Tool.Run("collect", "comparison_result", PublicData.PathOf("vicuna/comparisons.jsonl"), "--out", _temp.PathOf("data"))
                .ExitCode);
        await using var page = await browser.OpenAsync(Report(_temp.PathOf("data")), width: 375);
        Assert.Equal([3, 3, 30, 44, 207], (await page.TextsAsync("#ranking td:nth-child(4)")).Select(int.Parse).Order());
        Assert.Equal(["258", "47", "12"], await page.TextsAsync("#tiers .number"));
        Assert.Equal((5, 3), (await page.MarksAsync("ranking"), await page.MarksAsync("tiers")));
    }

    [Fact]
    public async Task Logged_markup_is_shown_as_text_and_prompts_are_left_out()
    {
        const string Markup = "</script><img src=x>";
        string file = Report(Calls(40, number => number % 2 == 0 ? Markup : "<!--<script>"));
        await using var page = await browser.OpenAsync(file);
        await page.Tab.HoverAsync("#cost .track");
        foreach (string place in new[] { ".chip", "#engines td", "#slowest td", "#distribution .name", "#failures .name" })
        {
            Assert.Contains(Markup, await page.TextsAsync(place));
        }

        Assert.Empty(await page.TextsAsync("img"));
        Assert.DoesNotContain("secret", await File.ReadAllTextAsync(file), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(2000, 50)]
    public async Task A_phone_shows_one_call_or_fifty_engines(int calls, int engines)
    {
        await using var page = await browser.OpenAsync(
            Report(Calls(calls, number => $"a-provider/a-rather-long-model-name-{number % engines}")), width: 360);
        await page.Tab.EvaluateExpressionAsync("[...document.querySelectorAll('.link')].find(link => link.textContent === 'All')?.click()");
        Assert.Equal((engines, engines), (await page.MarksAsync("calls"), await page.MarksAsync("latency")));
    }

    [Fact]
    public async Task Each_score_is_shown_by_engine_and_calls_with_no_price_are_counted()
    {
        var traffic = new MadeUpCalls(_temp.PathOf("data"));
        await using var page = await browser.OpenAsync(Report(traffic.Directory));
        Assert.Equal(["No price", "helpful"], (await page.TextsAsync("#engines th"))[^2..]);
        Assert.Equal(
            traffic.Calls.GroupBy(call => call.EngineId).OrderByDescending(engine => engine.Count())
                .Select(engine => FormattableString.Invariant($"{engine.Average(MadeUpCalls.ScoreOf):0.00}")),
            await page.TextsAsync("#engines td:last-child"));
        Assert.Equal(
            [$"{traffic.Calls.Count(call => call.Metrics.CostUsd is null)} calls had no price"], await page.TextsAsync("#unpriced"));
        Assert.Equal(3, await page.MarksAsync("scores"));
    }

    [Fact]
    public async Task No_data_gives_a_page_that_says_so()
    {
        await using var page = await browser.OpenAsync(Report(_temp.Path));
        Assert.Equal(["Nothing has been recorded here yet"], await page.TextsAsync("h2"));
    }

    [Fact]
    public void Twenty_times_the_rows_make_no_larger_a_page()
    {
        long SizeOf(int calls) => new FileInfo(Report(Calls(calls, number => $"engine-{number % 3}"))).Length;
        Assert.InRange((double)SizeOf(20_000) / SizeOf(1000), 0.9, 1.1);
    }

    [Fact]
    public void A_log_of_another_kind_is_refused()
    {
        var result = Tool.Run("report", _temp.Write("other.jsonl", "{\"level\":\"info\"}\n"), "--out", _temp.PathOf("report.html"));
        Assert.Equal(2, result.ExitCode);
        Assert.Contains("No line is an execution", result.Error, StringComparison.Ordinal);
    }

    private string Report(string input)
    {
        Assert.Equal(new ToolResult(0, "", ""), Tool.Run("report", input, "--out", _temp.PathOf("report.html")));
        return _temp.PathOf("report.html");
    }

    private string Calls(
        int count, Func<int, string> engineOf) => _temp.Write("calls.jsonl", string.Concat(Enumerable.Range(0, count).Select(number =>
        new EngineExecution<string, string>
        {
            TraceId = $"t-{number}",
            TaskId = "chat",
            EngineId = engineOf(number),
            Timestamp = DateTimeOffset.UnixEpoch.AddYears(56).AddSeconds(3600 * number / count),
            Input = "secret",
            Output = "secret",
            ErrorType = engineOf(number),
            Metrics = new() { LatencyMs = number * 37 % 1000, Success = number % 7 != 6, TokensInput = 5, CostUsd = 0.25 },
        }.ToJson() + "\n")));
}
