using JsonEngine.Tracing;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.AI;
using Microsoft.Extensions.Caching.Distributed;
using Microsoft.Extensions.Caching.Memory;
using Microsoft.Extensions.Options;

namespace JsonEngine.AI.Tests;

/// <summary>What the real OpenAI and Anthropic clients make of each kind of reply, and what is recorded of it.</summary>
public sealed class ProviderOutcomeTests(CannedServer server) : IClassFixture<CannedServer>, IAsyncDisposable
{
    private const string Chunk = """{"id":"c","object":"chat.completion.chunk","created":1,"model":"gpt-4o","choices":[{"index":0,""";
    private const string Hello = Chunk + """ "delta":{"role":"assistant","content":"Hello","refusal":null}}]}""";
    private const string Stop = Chunk + """ "delta":{},"finish_reason":"stop"}]}""";
    private const string Response = """{"id":"r","object":"response","created_at":1,"model":"gpt-4o",""";
    private const string Created = """{"type":"response.created","response":""" + Response + """ "status":"in_progress","output":[]}}""";
    private const string Delta = """{"type":"response.output_text.delta","item_id":"m","output_index":0,"content_index":0,"delta":"Hi"}""";
    private const string Message = """{"id":"m","type":"message","role":"assistant","model":"claude-sonnet-4-5-20250929",""";
    private const string CacheUsage = """
        "usage":{"input_tokens":100,"output_tokens":50,"cache_read_input_tokens":2000,"cache_creation_input_tokens":3000,
        "cache_creation":{"ephemeral_5m_input_tokens":2000,"ephemeral_1h_input_tokens":1000}}
        """;

    private const string MessageStart = """{"type":"message_start","message":""" + Message + """ "content":[],""" + CacheUsage + "}}";
    private const string TextDelta = """{"type":"content_block_delta","index":0,"delta":{"type":"text_delta","text":"Hi"}}""";

    private readonly Recording _recording = new();

    public ValueTask DisposeAsync() => _recording.DisposeAsync();

    [Theory]
    [InlineData(""" "finish_reason":"stop","message":{"role":"assistant","content":"Hi"} """, "ok true - stop")]
    [InlineData(""" "finish_reason":"length","message":{"role":"assistant","content":"Hi"} """, "ok true - length")]
    [InlineData(""" "finish_reason":"content_filter","message":{"role":"assistant"} """, "filtered false content_filter content_filter")]
    [InlineData(""" "finish_reason":"stop","message":{"role":"assistant","refusal":"No."} """, "refused false refusal stop")]
    public async Task A_chat_completion(string choice, string expected)
    {
        server.Reply($$"""{"id":"c","object":"chat.completion","created":1,"model":"gpt-4o","choices":[{"index":0,{{choice}}}]}""");

        Assert.Equal(expected, await OutcomeOf(server.Chat("gpt-4o"), streaming: false));
    }

    [Theory]
    [InlineData("ok true - stop", Hello, Stop)]
    [InlineData("error false server_error -", Hello, """{"error":{"message":"Secret","type":"server_error","param":null,"code":null}}""")]
    [InlineData("error false 502 -", Hello, """{"error":{"message":"Secret","code":502}}""", "[DONE]")]
    [InlineData("refused false refusal stop", Chunk + """ "delta":{"role":"assistant","refusal":"No."}}]}""", Stop)]
    [InlineData("filtered false content_filter content_filter", Hello, Chunk + """ "delta":{},"finish_reason":"content_filter"}]}""")]
    [InlineData("ok true - stop", Chunk + """ "delta":{"role":"assistant","content":"","refusal":""}}]}""", Hello, Stop)]
    [InlineData("error false stream_ended_early -", Hello)]
    public async Task A_streamed_chat_completion(string expected, params string[] events)
    {
        server.Stream(events);

        Assert.Equal(expected, await OutcomeOf(server.Chat("gpt-4o"), streaming: true));
    }

    [Theory]
    [InlineData("failed", """ "error":{"code":"server_error","message":"Secret"} """, "error false server_error -")]
    [InlineData("failed", """ "error":null """, "error false failed -")]
    [InlineData("incomplete", """ "incomplete_details":{"reason":"content_filter"} """, "filtered false content_filter content_filter")]
    [InlineData("incomplete", """ "incomplete_details":{"reason":"max_output_tokens"} """, "ok true - length")]
    public async Task A_reply_of_the_Responses_API_whole_or_streamed(string status, string detail, string expected)
    {
        string response = $$$"""
            {{{Response}}}"status":"{{{status}}}",{{{detail}}},"output":[],"usage":{"input_tokens":7,"output_tokens":3,"total_tokens":10}}
            """;

        server.Reply(response);
        Assert.Equal(expected, await OutcomeOf(server.Responses("gpt-4o"), streaming: false));
        server.Stream(Created, Delta, $$"""{"type":"response.{{status}}","response":{{response}}}""");
        Assert.Equal(expected, await OutcomeOf(server.Responses("gpt-4o"), streaming: true));

        Assert.All(await _recording.ReadAsync(), call => Assert.Equal("7 3", call.Show("metrics.tokens_input", "metrics.tokens_output")));
    }

    [Theory]
    [InlineData("""{"type":"response.completed","response":""" + Response + """ "status":"completed","output":[]}}""", "ok true - stop")]
    [InlineData("""{"type":"error","code":"rate_limit_exceeded","message":"Secret"}""", "error false rate_limit_exceeded -")]
    [InlineData("""{"type":"response.refusal.done","item_id":"m","refusal":"No."}""", "refused false refusal -")]
    [InlineData(Delta, "error false stream_ended_early -")]
    public async Task The_end_of_a_stream_of_the_Responses_API(string last, string expected)
    {
        server.Stream(Created, Delta, last);

        Assert.Equal(expected, await OutcomeOf(server.Responses("gpt-4o"), streaming: true));
    }

    [Theory]
    [InlineData("end_turn", "ok true - stop")]
    [InlineData("max_tokens", "ok true - length")]
    [InlineData("refusal", "refused false refusal content_filter")]
    public async Task An_Anthropic_message_is_charged_for_each_kind_of_token(string reason, string expected)
    {
        server.Reply($$"""{{Message}}"content":[{"type":"text","text":"Hi"}],"stop_reason":"{{reason}}",{{CacheUsage}}}""");
        Assert.Equal(expected, await OutcomeOf(server.Anthropic("claude-sonnet-4-5"), streaming: false, "anthropic"));
        server.Stream(
            MessageStart,
            TextDelta,
            $$$"""{"type":"message_delta","delta":{"stop_reason":"{{{reason}}}"},"usage":{"output_tokens":50}}""",
            """{"type":"message_stop"}""");
        Assert.Equal(expected, await OutcomeOf(server.Anthropic("claude-sonnet-4-5"), streaming: true, "anthropic"));

        Assert.All(await _recording.ReadAsync(), call =>
        {
            Assert.Equal("5100 2000 3000", call.Show("metrics.tokens_input", "metrics.tokens_cached", "model_call.tokens_cache_write"));
            Assert.Equal(((100 * 3) + (2000 * 0.3) + (2000 * 3.75) + (1000 * 6) + (50 * 15)) / 1e6, call.Cost(), 1e-12);
        });
    }

    [Theory]
    [InlineData("""{"type":"error","error":{"type":"overloaded_error","message":"Secret"}}""", "error false AnthropicSseException -")]
    [InlineData(TextDelta, "error false stream_ended_early -")]
    public async Task An_Anthropic_stream_that_breaks(string last, string expected)
    {
        server.Stream(MessageStart, TextDelta, last);

        Assert.Equal(expected, await OutcomeOf(server.Anthropic("claude-sonnet-4-5"), streaming: true));
    }

    [Fact]
    public async Task OpenAIs_cache_writes_and_reasoning_are_counted()
    {
        server.Reply("""
            {"id":"c","created":1,"model":"gpt-5.6-sol","choices":[{"finish_reason":"stop","message":{"role":"assistant","content":"Hi"}}],
             "usage":{"prompt_tokens":3000,"completion_tokens":90,"prompt_tokens_details":{"cached_tokens":0,"cache_write_tokens":2048},
                      "completion_tokens_details":{"reasoning_tokens":64}}}
            """);

        await OutcomeOf(server.Chat("gpt-5.6-sol"), streaming: false, "openai");

        var call = await _recording.SingleAsync();
        Assert.Equal("2048 64", call.Show("model_call.tokens_cache_write", "model_call.tokens_reasoning"));
        Assert.Equal(((952 * 5) + (2048 * 6.25) + (90 * 30)) / 1e6, call.Cost(), 1e-12);
    }

    [Fact]
    public async Task Usage_that_a_compatible_server_gives_under_two_names_counts_once()
    {
        server.Stream(
            """{"id":"","object":"","created":0,"model":"","choices":[],"prompt_filter_results":[{"prompt_index":0}]}""",
            Hello,
            Stop,
            """{"id":"c","choices":[],"usage":{"prompt_tokens":7,"completion_tokens":3,"input_tokens":7,"output_tokens":3}}""");

        Assert.Equal("ok true - stop", await OutcomeOf(server.Chat("gpt-4o"), streaming: true));
        Assert.Equal("7 3", (await _recording.SingleAsync()).Show("metrics.tokens_input", "metrics.tokens_output"));
    }

    [Fact]
    public async Task Each_round_of_a_tool_loop_is_a_call_and_a_cached_one_is_free()
    {
        string[] replies =
        [
            """ "tool_calls","message":{"tool_calls":[{"id":"t","type":"function","function":{"name":"now","arguments":"{}"}}], """,
            """ "stop","message":{"content":"Noon", """,
        ];
        int requests = 0;
        server.Answer = context => context.Response.WriteAsync($$$"""
            {"id":"c","created":1,"model":"gpt-4o","usage":{"prompt_tokens":1000,"completion_tokens":0},
             "choices":[{"finish_reason":{{{replies[requests++]}}}"role":"assistant"}}]}
            """);
        var client = server.Chat("gpt-4o").AsBuilder()
            .UseFunctionInvocation()
            .UseJsonEngine(_recording.Collector, options => options.Provider = "openai")
            .UseDistributedCache(new MemoryDistributedCache(Options.Create(new MemoryDistributedCacheOptions())))
            .Build();
        var options = new ChatOptions { Tools = [AIFunctionFactory.Create(() => "12:00", "now")] };

        await client.GetResponseAsync("Time?", options.WithLabels(new() { UserId = "ann" }));
        var again = await client.GetResponseAsync("Time?", options.WithLabels(new() { UserId = "bob" }));

        var calls = await _recording.ReadAsync();
        Assert.Equal(
            ["ann tool_calls 0.0025", "ann stop 0.0025", "bob tool_calls 0", "bob stop 0"],
            calls.Select(call => call.Show("model_call.user_id", "model_call.finish_reason", "metrics.cost_usd")));
        Assert.Equal(calls[^1].Show("model_call.id"), again.GetCallId());
    }

    [Theory]
    [InlineData(400)]
    [InlineData(429)]
    [InlineData(500)]
    [InlineData(529)]
    public async Task The_HTTP_status_of_a_failure_is_kept(int status)
    {
        server.Reply("""{"type":"error","error":{"type":"api_error","message":"Secret 404"}}""", status);

        foreach (var client in (IChatClient[])[server.Chat("m", retries: 1), server.Responses("m"), server.Anthropic("m")])
        {
            await OutcomeOf(client, streaming: false);
            await OutcomeOf(client, streaming: true);
        }

        Assert.Equal(
            Enumerable.Repeat($"error {status}", 6),
            (await _recording.ReadAsync()).Select(call => call.Show("status", "model_call.http_status")));
    }

    [Fact]
    public async Task A_prompt_that_the_filter_stops_is_filtered()
    {
        server.Reply("""{"error":{"message":"Secret","type":null,"param":"prompt","code":"content_filter"}}""", 400);

        Assert.Equal("filtered false ClientResultException -", await OutcomeOf(server.Chat("gpt-4o"), streaming: false));
    }

    [Fact]
    public async Task A_timeout_is_one_after_retries_too()
    {
        server.Answer = context => Task.Delay(Timeout.Infinite, context.RequestAborted);
        var patience = TimeSpan.FromMilliseconds(30);

        Assert.Equal("timeout false TaskCanceledException -", await OutcomeOf(server.Chat("m", retries: 2, patience), streaming: false));
        Assert.StartsWith("timeout false", await OutcomeOf(server.Anthropic("m", patience), streaming: false));
    }

    private async Task<string> OutcomeOf(IChatClient model, bool streaming, string? provider = null)
    {
        var client = model.AsBuilder().UseJsonEngine(_recording.Collector, options => options.Provider = provider).Build();
        Task asked = streaming ? client.GetStreamingResponseAsync("Hi").ToChatResponseAsync() : client.GetResponseAsync("Hi");
        await asked.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);

        var call = (await _recording.ReadAsync())[^1];
        Assert.DoesNotContain("Secret", call.GetRawText());
        Assert.DoesNotContain(_recording.Log, message => message.Contains("could not be recorded"));
        return call.Show("status", "metrics.success", "error_type", "model_call.finish_reason");
    }
}
