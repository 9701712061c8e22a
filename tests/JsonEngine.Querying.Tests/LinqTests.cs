using System.Text;

namespace JsonEngine.Querying.Tests;

public sealed class LinqTests
{
    private static readonly DateTimeOffset Start = RandomRows.Start;

    private static readonly List<LlmLog> Logs = MakeLogs();

    [Fact]
    public void The_method_syntax_example_gives_what_LINQ_to_Objects_gives()
    {
        using var directory = new TempDirectory();
        var logs = LlmLogStore.FromJsonl(directory.Write("logs.jsonl", string.Join('\n', Logs.Select(log => log.ToJson()))));
        int floor = 1000;
        var slow = logs
            .Where(e => e.Model == "gpt-4.1" && e.LatencyMs >= floor)
            .GroupBy(e => new { e.Model, e.Route })
            .Select(g => new
            {
                g.Key.Model,
                g.Key.Route,
                Calls = g.Count(),
                Avg = g.Average(e => e.LatencyMs),
                P95 = g.Percentile(e => e.LatencyMs, 95),
            })
            .OrderByDescending(r => r.Calls)
            .ToList();

        var expected = Logs
            .Where(e => e.Model == "gpt-4.1" && e.LatencyMs >= floor)
            .GroupBy(e => new { e.Model, e.Route })
            .Select(g => (g.Key.Model, g.Key.Route, Calls: g.LongCount(), Avg: g.Average(e => e.LatencyMs), P95: RandomFigures.Percentile(
                g.Select(e => e.LatencyMs), 95)))
            .OrderByDescending(r => r.Calls)
            .ToList();
        Assert.Equal(4, slow.Count);
        Assert.Equal(expected.Select(r => (r.Model, r.Route, r.Calls, r.Avg)), slow.Select(r => (r.Model, r.Route, r.Calls, r.Avg)));
        Assert.All(expected.Zip(slow), pair => Assert.Equal(pair.First.P95!.Value, pair.Second.P95!.Value, 1e-9));
    }

    [Fact]
    public void MinBy_and_MaxBy_skip_missing_keys_and_take_the_first_of_equals()
    {
        double?[] latencies = [null, 5, 2, 9, null, 2, 9];
        LlmLog[] logs = [.. latencies.Select((latency, row) => new LlmLog { LatencyMs = latency, SessionId = $"s{row}" })];
        var store = LlmLogStore.FromRecords(logs);

        Assert.Equal((logs[2], logs[3]), (store.MinBy(e => e.LatencyMs), store.MaxBy(e => e.LatencyMs)));
        Assert.Equal((logs.MinBy(e => e.Ts), logs.MaxBy(e => e.Ts)), (store.MinBy(e => e.Ts), store.MaxBy(e => e.Ts)));
        Assert.Null(store.Take(0).MaxBy(e => e.LatencyMs));
    }

    [Fact]
    public void Text_is_searched_for_a_character()
    {
        var store = LlmLogStore.FromRecords<LlmLog>([new() { Model = "/a" }, new() { Model = "a/b" }, new() { Model = "ab" }, new()]);

        Assert.Equal(2, store.Count(e => e.Model.Contains('/')));
        Assert.Equal(1, store.Count(e => e.Model.StartsWith('/')));
        Assert.Equal(2, store.Count(e => e.Model.EndsWith('b')));
    }

    [Fact]
    public void The_query_syntax_example_gives_what_LINQ_to_Objects_gives()
    {
        var events = Logs.Select(log => new EngineExecution<string, int>
        {
            TraceId = "t",
            TaskId = "chat",
            EngineId = log.Model!,
            Timestamp = Start,
            Input = "ping",
            Output = 7,
            Metrics = new() { LatencyMs = 1, Success = log.TokensInput % 5 > 0 },
        }).ToList();
        var store = EngineExecutionStore.FromRecords(events);

        var failures = from e in store
                       where !e.Metrics.Success
                       group e by e.EngineId into g
                       select new { Engine = g.Key, Calls = g.Count() };

        Assert.Equal(
            from e in events where !e.Metrics.Success group e by e.EngineId into g select new { Engine = g.Key, Calls = g.LongCount() },
            failures);
        Assert.StartsWith("Scan memory", failures.Explain(), StringComparison.Ordinal);
        Assert.Equal(("ping", 7), (store.First().Input.GetString(), store.First().Output.GetInt32()));
        Assert.Equal(events.Count, store.Count(e => e.Input.StartsWith("pi") && e.Output == "7"));
    }

    [Fact]
    public void Query_syntax_sorts_filters_groups_and_names_values()
    {
        var store = LlmLogStore.FromRecords(Logs);

        Assert.Equal(
            from e in Logs where e.LatencyMs > 2900 orderby e.TokensInput descending, e.Ts select e.Ts,
            from e in store where e.LatencyMs > 2900 orderby e.TokensInput descending, e.Ts select e.Ts);
        Assert.Equal(
            from e in Logs
            group e by e.Route into g
            let calls = g.LongCount()
            where calls > 700
            orderby calls
            select (g.Key, g.Max(e => e.Ts)),
            from e in store
            group e by e.Route into g
            let calls = g.Count()
            where calls > 700
            orderby calls
            select (g.Key, g.Max(e => e.Ts)));
    }

    [Fact]
    public void What_handles_cannot_say_falls_back_to_records()
    {
        var store = LlmLogStore.FromRecords(Logs);
#pragma warning disable JE1012 // The fallback is what is tested.
        Assert.Equal(Logs.Count(e => e.Route is null), store.Where(e => e.Route is null).Count());
        Assert.Equal(Logs.Count(e => e.Model!.Split('-').Length == 2), store.Count(e => e.Model!.Split('-').Length == 2));
        Assert.Equal(
            RandomFigures.Percentile(Logs.Select(e => (double?)Math.Abs(e.LatencyMs ?? 0)), 50),
            store.Percentile(e => Math.Abs(e.LatencyMs ?? 0), 50));
#pragma warning restore JE1012
    }

    [Fact]
    public void A_handle_used_as_a_value_is_an_error_and_not_a_wrong_answer()
    {
        var store = LlmLogStore.FromRecords(Logs);

#pragma warning disable JE1013 // What happens when the analyzer is off.
        Assert.Contains(
            "stands for a whole column",
            Assert.Throws<QueryException>(() => store.Where(e => $"{e.Model}" == "x")).Message,
            StringComparison.Ordinal);
        Assert.Throws<QueryException>(() => store.Where(e => Equals(e.Model, "x")));
#pragma warning restore JE1013
    }

    [Fact]
    public void Plain_values_still_use_the_ordinary_Contains()
    {
        IEnumerable<string> names = ["a"];
        IEnumerable<long> numbers = [1];
        IEnumerable<SpecimenLevel> levels = [SpecimenLevel.Low];

        bool[] answers = [names.Contains("a"), numbers.Contains(2), levels.Contains(SpecimenLevel.Low)];

        Assert.Equal([true, false, true], answers);
    }

    [Fact]
    public void A_query_is_immutable_and_sees_captured_variables_as_they_were()
    {
        int floor = 2000;
        var slow = LlmLogStore.FromRecords(Logs).Where(e => e.LatencyMs > floor);
        floor = 0;
        var slowChat = slow.Where(e => e.Route == "chat");

        Assert.Equal(Logs.Count(e => e.LatencyMs > 2000 && e.Route == "chat"), slowChat.Count());
        Assert.Equal(Logs.Count(e => e.LatencyMs > 2000), slow.Count());
    }

    [Fact]
    public void First_Any_and_All_behave_as_in_LINQ()
    {
        var store = LlmLogStore.FromRecords(Logs);

        Assert.Equal(Logs.First(e => e.LatencyMs > 2990), store.First(e => e.LatencyMs > 2990));
        Assert.Null(store.FirstOrDefault(e => e.Model == "none"));
        Assert.Throws<InvalidOperationException>(() => store.First(e => e.Model == "none"));
        Assert.Equal(
            (true, false, true, false),
            (store.Any(), store.Take(0).Any(), store.All(e => e.Ts >= Start), store.All(e => e.LatencyMs >= 0)));
        Assert.Equal(Logs, LlmLogStore.FromRecords([.. Logs, .. Logs]).Distinct());
    }

    [Fact]
    public void A_sum_beyond_64_bits_is_an_error_but_passing_through_it_is_not()
    {
        SpecimenStore Of(params long[] values) => SpecimenStore.FromRecords(values.Select(value => new Specimen { Id = value }));

        Assert.Equal(long.MaxValue - 1, Of(long.MaxValue, long.MaxValue, long.MinValue).Sum(e => e.Id));
        Assert.Equal(9.223372036854776E18, Of(long.MaxValue, long.MaxValue).Average(e => e.Id));
        Assert.Contains(
            "64 bits", Assert.Throws<QueryException>(() => Of(long.MaxValue, 1).Sum(e => e.Id)).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(40)]
    [InlineData(700)]
    public void The_top_groups_of_a_text_column_are_those_of_LINQ(int callsPerSession)
    {
        var random = new Random(callsPerSession);
        List<LlmLog> logs = [.. Logs.Select((log, row) => log with { SessionId = $"s{(row / callsPerSession) + random.Next(3)}" })];
        var store = LlmLogStore.FromJsonl(Jsonl(logs), new ReadOptions { BlockBytes = 90_000 });

        Assert.Equal(
            logs.GroupBy(e => e.SessionId)
                .OrderByDescending(g => g.Sum(e => e.TokensInput))
                .Take(7)
                .Select(g => (g.Key, g.Max(e => e.LatencyMs))),
            store.GroupBy(e => e.SessionId)
                .OrderByDescending(g => g.Sum(e => e.TokensInput))
                .Take(7)
                .Select(g => (g.Key, g.Max(e => e.LatencyMs))));
        Assert.Equal(
            logs.GroupBy(e => e.SessionId![..2]).Select(g => (g.Key, g.LongCount())),
            store.GroupBy(e => e.SessionId![..2]).Select(g => (g.Key, g.Count())));
        Assert.Equal(logs.Select(e => e.SessionId).Distinct(), store.GroupBy(e => e.SessionId).ToList().Select(g => g.Key));
    }

    [Fact]
    public void Not_a_number_and_infinity_follow_LINQ()
    {
        List<Specimen> rows =
            [.. Enumerable.Range(0, 200).Select(i => new Specimen { Id = i, Amount = (i % 5) - 2, Small = i % 3, Flag = i % 7 == 0 })];
        var store = SpecimenStore.FromRecords(rows);

        Assert.Equal(rows.Count(r => r.Amount / r.Small > 1), store.Count(c => c.Amount / c.Small > 1));
        Assert.Equal(rows.Count(r => r.Amount / r.Small != 1), store.Count(c => c.Amount / c.Small != 1));
        Assert.Equal(
            rows.GroupBy(r => r.Flag).Select(g => (g.Min(r => r.Amount / r.Small), g.Max(r => r.Amount / r.Small))),
            store.GroupBy(e => e.Flag).Select(g => (g.Min(c => c.Amount / c.Small), g.Max(c => c.Amount / c.Small))));
        Assert.Equal(rows.OrderBy(r => r.Amount / r.Small).Select(r => r.Id), store.OrderBy(c => c.Amount / c.Small).Select(e => e.Id));
    }

    [Fact]
    public void Explain_shows_the_steps_the_columns_and_the_segments_skipped()
    {
        var store = LlmLogStore.FromJsonl(Jsonl(Logs), new ReadOptions { BlockBytes = 50_000 });
        int segments = store.Bound.Engine.Loaded!.Segments.Count;

        string plan = store.Where(e => e.Ts < Start.AddSeconds(10))
            .GroupBy(e => e.Model)
            .OrderBy(g => g.Average(e => e.LatencyMs))
            .Take(2)
            .Explain();

        Assert.True(segments > 3);
        Assert.Equal(
            $"""
            Scan memory, 3000 rows; columns: ts, model, latency_ms; {segments - 1} of {segments} segments skipped
            Filter ts < '2026-01-01T00:00:10Z'
            Group by model: average(latency_ms)
            Sort and keep the first 2, on the results
            """,
            plan);
    }

    [Fact]
    public void A_scan_answers_a_grouped_query_in_one_pass()
    {
        using var stream = Jsonl(Logs);
        int passes = 0;
        var options = new ReadOptions
        {
            Progress = new Reports(progress => passes += progress.BytesRead == stream.Length ? 1 : 0),
            BlockBytes = 1 << 24,
        };

        var busiest = LlmLogStore.ScanJsonl(stream, options)
            .GroupBy(e => new { e.Model, e.Route })
            .Where(g => g.Count() > 10)
            .OrderByDescending(g => g.Sum(e => e.TokensInput))
            .Select(g => (g.Percentile(e => e.LatencyMs, 50), g.Where(e => e.TokensInput > 5).Max(e => e.Ts)))
            .ToList();

        Assert.Equal((12, 1), (busiest.Count, passes));
    }

    [Fact]
    public async Task A_query_can_be_awaited_and_cancelled()
    {
        var store = LlmLogStore.FromJsonl(Jsonl(Logs), new ReadOptions { BlockBytes = 10_000 });
        using var stop = new CancellationTokenSource();
        Assert.Equal(Logs.Count, await store.CountAsync(stop.Token));
        Assert.Equal(Logs, await store.ToListAsync(stop.Token));

        int seen = 0;
        Assert.ThrowsAny<OperationCanceledException>(() => store.WithCancellation(stop.Token).AsEnumerable().Count(_ =>
        {
            stop.Cancel();
            return ++seen > 0;
        }));

        Assert.InRange(seen, 1, Logs.Count / 2);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => store.GroupBy(e => e.Model).ToListAsync(stop.Token));
        Assert.ThrowsAny<OperationCanceledException>(() => store.Query().WithCancellation(stop.Token).Count());
    }

    [Fact]
    public void A_fault_in_a_selector_reaches_the_caller()
    {
        var store = LlmLogStore.FromRecords(Logs);

        Assert.Throws<FormatException>(() => store.GroupBy(e => int.Parse(e.Model!, null)).ToList());
        Assert.Throws<DivideByZeroException>(() => store.GroupBy(e => e.Model).Select(g => 1 / g.Count(e => e.Model == "none")).ToList());
    }

    [Fact]
    public void Refresh_adds_what_was_appended_and_leaves_the_old_store_alone()
    {
        using var directory = new TempDirectory();
        string path = directory.Write("logs.jsonl", "{\"model\":\"a\"}\n");
        var before = LlmLogStore.FromJsonl(path);
        File.AppendAllText(path, "{\"model\":\"b\"}\n");

        Assert.Equal(["a", "b"], before.Refresh().Select(e => e.Model));
        Assert.Equal(1, before.RowCount);
    }

    [Fact]
    public void Groups_that_are_kept_let_their_file_be_overwritten_and_then_refuse_to_answer()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows does not let an open file be overwritten.");
        using var directory = new TempDirectory();
        string path = directory.Write("logs.jsonl", "{\"model\":\"a\",\"tokens_input\":1}\n");
        var groups = LlmLogStore.ScanJsonl(path).GroupBy(e => e.Model).ToList();

        File.Copy(directory.Write("other.jsonl", "{\"model\":\"a\",\"tokens_input\":2}\n"), path, overwrite: true);

        Assert.Throws<InputException>(() => groups[0].Sum(e => e.TokensInput));
    }

    [Fact]
    public void Records_of_another_schema_are_refused() =>
        Assert.Contains(
            "llm_log", Assert.Throws<ArgumentException>(() => SpecimenStore.FromRecords(Logs)).Message, StringComparison.Ordinal);

    private static MemoryStream Jsonl(List<LlmLog> logs) =>
        new(Encoding.UTF8.GetBytes(string.Concat(logs.Select(log => log.ToJson() + "\n"))));

    private static List<LlmLog> MakeLogs()
    {
        var random = new Random(1);
        return [.. Enumerable.Range(0, 3000).Select(row => new LlmLog
        {
            Ts = Start.AddSeconds(row),
            Model = random.Pick("gpt-4.1", "small", "large-v2-fast"),
            Route = random.Pick("chat", "rag", "tools", null),
            LatencyMs = random.Next(20) == 0 ? null : random.Next(3000),
            TokensInput = random.Next(100),
        })];
    }

    private sealed class Reports(Action<ReadProgress> report) : IProgress<ReadProgress>
    {
        public void Report(ReadProgress value) => report(value);
    }
}
