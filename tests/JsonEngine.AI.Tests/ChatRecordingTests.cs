using System.Diagnostics;
using Microsoft.Extensions.AI;
using Microsoft.Extensions.DependencyInjection;

namespace JsonEngine.AI.Tests;

public sealed class ChatRecordingTests : IAsyncDisposable
{
    private readonly Recording _recording = new();

    public ValueTask DisposeAsync() => _recording.DisposeAsync();

    [Fact]
    public async Task The_first_token_is_the_first_update_with_content()
    {
        var model = new ScriptedClient("", "", "Hel", "lo", new UsageContent(new() { InputTokenCount = 3, OutputTokenCount = -1 }));
        using var activity = new Activity("request").Start();

        var response = await Record(model).GetStreamingResponseAsync("Secret").ToChatResponseAsync();

        var call = await _recording.SingleAsync();
        Assert.Equal("Hello", response.Text);
        Assert.Equal("50 30 3 - -", call.GetProperty("metrics")
            .Show("latency_ms", "time_to_first_token_ms", "tokens_input", "tokens_output", "cost_usd"));
        Assert.Equal($"scripted chat ok {activity.TraceId}", call.Show("engine_id", "task_id", "status", "trace_id"));
        Assert.Equal(("", ""), (call.Show("input"), call.Show("output")));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_failure_is_recorded_and_reaches_the_caller_unchanged(bool streaming)
    {
        Exception[] failures = [new HttpRequestException("Secret"), new TaskCanceledException()];
        foreach (var failure in failures)
        {
            Assert.Same(failure, await Assert.ThrowsAnyAsync<Exception>(() => Ask(Record(new ScriptedClient("a", failure)), streaming)));
        }

        await Assert.ThrowsAnyAsync<OperationCanceledException>(
            () => Ask(Record(new ScriptedClient("a")), streaming, new CancellationToken(true)));
        await Ask(Record(new ScriptedClient(new ErrorContent("Secret") { ErrorCode = "overloaded" })), streaming);

        var calls = await _recording.ReadAsync();
        Assert.Equal(
            [
                "error HttpRequestException false",
                "timeout TaskCanceledException false",
                "cancelled OperationCanceledException false",
                "error overloaded false",
            ],
            calls.Select(call => call.Show("status", "error_type", "metrics.success")));
        Assert.DoesNotContain(calls, call => call.GetRawText().Contains("Secret"));
    }

    [Fact]
    public async Task A_stream_left_early_is_abandoned_unless_the_answer_was_complete()
    {
        var model = new ScriptedClient("a", "b", new ChatResponseUpdate { FinishReason = ChatFinishReason.Stop }, "never read");
        var client = Record(model, options => options.RecordContent = true);

        await client.GetStreamingResponseAsync("Hi").FirstAsync();
        Assert.True(model.StreamWasClosed);
        await client.GetStreamingResponseAsync("Hi").FirstAsync(update => update.FinishReason is not null);

        Assert.Equal(
            ["abandoned false Hi a", "ok true Hi ab"],
            (await _recording.ReadAsync()).Select(call => call.Show("status", "metrics.success", "input", "output")));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Messages_and_tool_calls_are_recorded_only_when_switched_on(bool recordContent)
    {
        var model = new ScriptedClient(
            new FunctionCallContent("c2", "weather", new Dictionary<string, object?> { ["city"] = "Oslo", ["days"] = 2 }));
        Queue<ChatMessage> readOnce = new(
        [
            new(ChatRole.User, [new TextContent("Look"), new DataContent(new byte[300], "image/png")]),
            new(ChatRole.Tool, [new FunctionResultContent("c1", 7)]),
        ]);

        await Record(model, options => options.RecordContent = recordContent)
            .GetResponseAsync(Enumerable.Range(0, 2).Select(_ => readOnce.Dequeue()), new() { Instructions = "Be brief" });

        var call = await _recording.SingleAsync();
        Assert.Equal(
            recordContent
                ? """[{"role":"system","content":"Be brief"},{"role":"user","content":"Look","parts":[{"type":"data","media_type":"image/png","bytes":300}]},"""
                    + """{"role":"tool","content":"","parts":[{"type":"tool_result","id":"c1","result":7}]}]"""
                : "",
            call.Show("input"));
        Assert.Equal(
            recordContent
                ? """[{"role":"assistant","content":"","parts":[{"type":"tool_call","id":"c2","name":"weather","arguments":{"city":"Oslo","days":2}}]}]"""
                : "",
            call.Show("output"));
    }

    [Fact]
    public async Task A_priced_model_that_reports_no_usage_has_no_cost()
    {
        await Ask(Record(new ScriptedClient("a"), options => options.Prices["scripted"] = new() { InputPerMillion = 1 }), streaming: false);

        Assert.Equal("- -", (await _recording.SingleAsync()).Show("metrics.cost_usd", "metrics.time_to_first_token_ms"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_telemetry_failure_never_fails_the_call(bool streaming)
    {
        var client = Record(new ScriptedClient("fine"), options => options.SessionId = () => throw new InvalidOperationException());

        Assert.Equal("fine", (await Ask(client, streaming)).Text);
        Assert.Equal("ok -", (await _recording.SingleAsync()).Show("status", "session_id"));

        await _recording.Collector.DisposeAsync();
        Assert.Equal("fine", (await Ask(client, streaming)).Text);
    }

    [Fact]
    public async Task The_collector_comes_from_the_services_or_is_asked_for()
    {
        var builder = new ScriptedClient("a").AsBuilder().UseJsonEngine(options =>
        {
            options.TaskId = "summarize";
            options.Tags.Add("beta");
            options.SessionId = () => "s-1";
        });
        Assert.Contains("AddJsonEngine", Assert.Throws<InvalidOperationException>(() => builder.Build()).Message);

        await builder.Build(new ServiceCollection().AddSingleton(_recording.Collector).BuildServiceProvider()).GetResponseAsync("Hi");

        Assert.Equal("""summarize ["beta"] s-1""", (await _recording.SingleAsync()).Show("task_id", "tags", "session_id"));
    }

    private static Task<ChatResponse> Ask(IChatClient client, bool streaming, CancellationToken cancellation = default) => streaming
        ? client.GetStreamingResponseAsync("Hi", null, cancellation).ToChatResponseAsync(CancellationToken.None)
        : client.GetResponseAsync("Hi", null, cancellation);

    private IChatClient Record(ScriptedClient model, Action<ModelCallOptions>? configure = null) =>
        model.AsBuilder().UseJsonEngine(_recording.Collector, options =>
        {
            options.TimeProvider = model.Clock;
            configure?.Invoke(options);
        }).Build();
}
