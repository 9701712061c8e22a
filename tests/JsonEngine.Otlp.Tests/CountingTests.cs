using static JsonEngine.Testing.SentSpan;

namespace JsonEngine.Otlp.Tests;

public sealed class CountingTests : TraceTest
{
    /// <summary>An agent with two calls that are each told twice, and a tool that makes a third. It is in the order of ending.</summary>
    private static readonly SentSpan[] Run =
    [
        Chat(3, 2, 100, 10, "openai.chat") with { Start = 20, End = 90 },
        Chat(2, 1, 100, 10) with { Start = 10, End = 100 },
        Chat(5, 4, 7, 1) with { Start = 120, End = 190 },
        SentSpan.Tool(4, 1) with { Start = 110, End = 200 },
        Chat(8, 7, 200, 20, "openai.chat") with { Start = 230, End = 280 },
        new(7, 6, "retry") { Start = 220, End = 290 },
        Chat(6, 1, 200, 20) with { Start = 210, End = 300 },
        Agent(1, 0, 300, 30).With(("session.id", "s")),
    ];

    [Fact]
    public async Task The_innermost_spans_are_the_calls_and_take_their_labels_from_above()
    {
        await SendAsync([.. Run.Reverse()]);

        Assert.Equal(["8", "5", "3"], Calls.Select(call => call.ModelCall!.SpanId!.TrimStart('0')));
        Assert.Equal(3, Spans.Count(span => span.Kind == TraceSpanKind.Model));
        Assert.All(Calls, call => Assert.Equal("s", call.SessionId));
        Assert.Equal([null, "tool:search", null], Calls.Select(call => call.Tags?.Single()));
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(3, false)]
    [InlineData(1, true)]
    public async Task Parents_may_come_later_and_requests_twice_even_after_a_restart(int perRequest, bool restarts)
    {
        var intake = new SpanIntake(Collector);
        foreach (SentSpan[] request in Run.Chunk(perRequest).SelectMany(request => (SentSpan[][])[request, request]))
        {
            await SendAsync(restarts ? new SpanIntake(Collector) : intake, request);
        }

        Assert.Equal((8, 3, 307), (Spans.Length, Calls.Length, Calls.Sum(call => call.Metrics.TokensInput)));
    }

    [Fact]
    public async Task A_call_told_by_three_layers_counts_once_in_any_order()
    {
        SentSpan[] layers = [Chat(1, 9, name: "a"), Chat(2, 1, name: "b") with { End = 900 }, Chat(3, 2, name: "c") with { End = 800 }];
        int[][] orders = [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];
        var intake = new SpanIntake(Collector);
        foreach (var (trace, order) in orders.Index())
        {
            foreach (int layer in order)
            {
                await SendAsync(intake, [layers[layer] with { Trace = trace + 1 }]);
            }
        }

        Assert.Equal([1, 1, 1, 1, 1, 1], Calls.CountBy(call => call.TraceId).Select(trace => trace.Value));
    }

    [Fact]
    public async Task Parallel_calls_that_look_alike_all_count()
    {
        await SendAsync(Chat(1, 10), Chat(2, 10), Chat(3, 11), Chat(4, 12, name: "o3").With(("gen_ai.request.model", "o3")));
        await SendAsync(Chat(1, 10) with { Trace = 2 }, Chat(2, 10, name: "another client") with { Trace = 2 });

        Assert.Equal(6, Calls.Length);
    }

    [Fact]
    public async Task An_agent_with_no_model_spans_is_the_call_unless_it_only_sums_its_tools()
    {
        var embedding = Chat(4, 1, 5, 0).With(("gen_ai.operation.name", "embeddings"));
        await SendAsync(Chat(3, 2, 7, 1), SentSpan.Tool(2, 1), embedding, Agent(1, 0, 300, 30));
        await SendAsync(Chat(13, 12, 9, 1), SentSpan.Tool(12, 11), Agent(11, 0, 9, 1));

        Assert.Equal([7, 5, 300, 9], Calls.Select(call => call.Metrics.TokensInput));
    }

    [Theory]
    [InlineData("events.jsonl")]
    [InlineData("trace_span.jsonl")]
    public async Task A_batch_that_a_crash_cut_short_is_made_whole_by_sending_it_again(string cutFile)
    {
        await SendAsync(Run);
        string path = Path.Combine(Data, cutFile);
        File.WriteAllLines(path, File.ReadAllLines(path)[..1]);

        await SendAsync(Run);

        Assert.Equal((8, 3, 307), (Spans.Length, Calls.Length, Calls.Sum(call => call.Metrics.TokensInput)));
    }

    [Fact]
    public async Task What_memory_has_forgotten_is_found_in_rolled_files()
    {
        Options.Output.Rolling.MaxBytes = 8000;
        Options.Output.Rolling.Compression = FileCompression.Zstd;
        var intake = new SpanIntake(Collector, capacity: 4);
        foreach (SentSpan[] part in (SentSpan[][])[Run[..5], Run[5..], Run])
        {
            for (int trace = 1; trace <= 6; trace++)
            {
                await SendAsync(intake, part.Select(span => span with { Trace = trace }));
            }
        }

        await Collector.DisposeAsync();
        Assert.NotEmpty(Directory.GetFiles(Data, "trace_span.2*"));
        Assert.Equal((48, 18), (TraceSpanStore.FromJsonl(Data).RowCount, EngineExecutionStore.FromJsonl(Data).RowCount));
    }

    [Fact]
    public async Task Files_that_rolled_long_ago_are_searched_for_spans_that_old()
    {
        await SendAsync(Run);
        File.Move(Path.Combine(Data, "trace_span.jsonl"), Path.Combine(Data, "trace_span.20251106T120500000Z-0001.jsonl"));
        File.Move(Path.Combine(Data, "events.jsonl"), Path.Combine(Data, "events.20251106T120500000Z-0001.jsonl"));

        Assert.Equal(new IntakeCounts { Repeats = 8 }, await SendAsync(Run));
    }

    [Fact]
    public async Task Two_writers_store_a_batch_once()
    {
        var intake = new SpanIntake(Collector);
        await Task.WhenAll(SendAsync(intake, Run), SendAsync(intake, Run), SendAsync(Run), SendAsync(Run));

        Assert.Equal((8, 3), (Spans.Length, Calls.Length));
    }

    [Fact]
    public async Task A_tree_has_its_totals_and_survives_loops_orphans_and_depth()
    {
        var chain = Enumerable.Range(100, 5000).Select(id => new SentSpan(id, id - 1, "link") { Start = 1 });
        await SendAsync([.. Run, new(20, 21, "loop") { Start = 2 }, new(21, 20, "pool") { Start = 3 }, .. chain]);

        var tree = TraceTree.Load(Data, Run[0].TraceId)!;

        Assert.Equal(["agent", "link", "loop"], tree.Roots.Select(root => root.Span.Name));
        Assert.Equal((5010, 3, 307, 31), (tree.Totals.Spans, tree.Totals.Calls, tree.Totals.TokensInput, tree.Totals.TokensOutput));
        Assert.Equal(((307 * 2) + (31 * 8)) / 1e6, tree.Totals.CostUsd!.Value, 12);
        Assert.Equal([100, 7, 200], tree.Roots[0].Children.Select(child => child.Totals.TokensInput));
        Assert.Equal(1000, tree.DurationMs);
        Assert.Null(TraceTree.Load(Data, "unknown"));
    }
}
