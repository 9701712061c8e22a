using System.Diagnostics;
using System.Text.Json;
using JsonEngine.Tracing;
using Microsoft.Extensions.AI;

namespace JsonEngine.AI.Tests;

public sealed class CallDetailTests : IAsyncDisposable
{
    private static readonly string Png = Convert.ToBase64String([0x89, .. "PNG\r\n\x1a\n"u8, .. new byte[292]]);

    private readonly Recording _recording = new();

    public static TheoryData<int> ToolResults => [.. Enumerable.Range(0, Results.Length)];

    private static object[] Results =>
    [
        new DataContent(Convert.FromBase64String(Png), "image/png"),
        new List<AIContent> { new TextContent("A chart"), new DataContent(Convert.FromBase64String(Png), "image/png") },
        Convert.FromBase64String(Png),
        $"See ![chart](data:image/png;base64,{Png}) above",
        JsonElement.Parse($$"""{"content":[{"type":"image","data":"{{Png[12..]}}AAAAAAAAAAAA","mimeType":"image/webp"}]}"""),
        JsonElement.Parse($$"""{"screenshot":"{{Png}}"}"""),
        $$"""{"url":"data:image\/png;base64,{{Png}}"}""",
    ];

    public ValueTask DisposeAsync() => _recording.DisposeAsync();

    [Fact]
    public async Task A_call_has_its_own_labels_before_those_of_its_scope_and_its_pipeline()
    {
        var model = new ScriptedClient("a");
        var client = model.AsBuilder().UseJsonEngine(_recording.Collector, options =>
        {
            (options.TaskId, options.SessionId) = ("pipeline", () => "pipeline");
            options.Tags.Add("p");
        }).Build();
        var shared = new ChatOptions { AdditionalProperties = new() { ["top"] = 1 } };

        using (CallScope.Begin(new() { UserId = "ann", SessionId = "scope", Tags = ["s"] }))
        {
            await client.GetResponseAsync("Hi", shared.WithLabels(new() { TaskId = "own", UserId = "bob", Tags = ["o", "p"] }));
            Assert.Equal(["top"], model.LastOptions!.AdditionalProperties!.Keys);
            using (CallScope.Begin(new() { TaskId = "inner" }))
            {
                await client.GetStreamingResponseAsync("Hi", shared).ToChatResponseAsync();
            }
        }

        await client.GetResponseAsync("Hi", shared);

        Assert.Equal(
            ["""own bob scope ["p","s","o"]""", """inner ann scope ["p","s"]""", """pipeline - pipeline ["p"]"""],
            (await _recording.ReadAsync()).Select(call => call.Show("task_id", "model_call.user_id", "session_id", "tags")));
    }

    [Fact]
    public async Task The_response_tells_the_id_that_the_call_is_recorded_under()
    {
        var model = new ScriptedClient("a", new ChatResponseUpdate(ChatRole.Assistant, "b") { MessageId = "m" });
        var client = model.AsBuilder().UseJsonEngine(_recording.Collector, options => options.TimeProvider = model.Clock).Build();
        model.Clock.SetUtcNow(new DateTimeOffset(2026, 1, 2, 3, 4, 5, 678, TimeSpan.Zero));
        using var request = new Activity("request").Start();

        string?[] ids =
        [
            (await client.GetResponseAsync("Hi")).GetCallId(),
            (await client.GetStreamingResponseAsync("Hi").ToChatResponseAsync()).GetCallId(),
            (await client.GetStreamingResponseAsync("Hi").FirstAsync()).GetCallId(),
        ];

        var calls = await _recording.ReadAsync();
        Assert.Equal(ids.Distinct(), calls.Select(call => call.Show("model_call.id")));
        Assert.Equal($"2026-01-02T03:04:05.678Z {request.SpanId}", calls[0].Show("model_call.started_at", "model_call.parent_span_id"));
    }

    [Theory]
    [MemberData(nameof(ToolResults))]
    public async Task Of_an_image_in_a_tool_result_only_the_size_is_kept(int kind)
    {
        var client = new ScriptedClient("a").AsBuilder().UseJsonEngine(_recording.Collector, o => o.RecordContent = true).Build();

        await client.GetResponseAsync(new ChatMessage(ChatRole.Tool, [new FunctionResultContent("c1", Results[kind])]));

        string input = (await _recording.SingleAsync()).Show("input");
        Assert.Contains(", 300 bytes]", input);
        Assert.DoesNotContain("AAAAAAAA", input);
    }

    [Fact]
    public async Task A_data_URI_is_named_wherever_it_stands()
    {
        string uri = $"data:image/png;base64,{Png}";
        var model = new ScriptedClient(
            new FunctionCallContent("c", "show", new Dictionary<string, object?> { ["svg"] = "data:image/svg+xml,<svg/>" }),
            new UriContent(uri, "image/png"));

        await model.AsBuilder().UseJsonEngine(_recording.Collector, o => o.RecordContent = true).Build().GetResponseAsync($"Is {uri} red?");

        var call = await _recording.SingleAsync();
        Assert.Equal("Is [image/png, 300 bytes] red?", call.Show("input"));
        Assert.Contains("""{"svg":"[image/svg+xml, 6 bytes]"}""", call.Show("output"));
        Assert.Contains("\"uri\":\"[image/png, 300 bytes]\"", call.Show("output"));
    }

    [Fact]
    public async Task Calls_go_on_while_nothing_can_be_written_and_so_does_disposal()
    {
        await using var full = new Recording(options => options.Output.MaxBufferBytes = 2000);
        Directory.CreateDirectory(Path.Combine(full.Collector.Directory, "events.jsonl"));
        var client = new ScriptedClient("a").AsBuilder().UseJsonEngine(full.Collector).Build();

        for (int call = 0; call < 50; call++)
        {
            Assert.Equal("a", (await client.GetResponseAsync("Hi")).Text);
        }

        Assert.Equal(50, full.Collector.Statistics.Received);
        Assert.InRange(full.Collector.Statistics.Dropped, 40, 49);
        await full.Collector.DisposeAsync();
        Assert.Contains(full.Log, message => message.StartsWith("Dropped", StringComparison.Ordinal));
        Assert.Contains(full.Log, message => message.StartsWith("Lost", StringComparison.Ordinal));
    }

    [Fact]
    public async Task With_the_collector_switched_off_a_call_still_works_and_has_an_id()
    {
        await using var off = new Recording(options => options.Enabled = false);

        var response = await new ScriptedClient("a").AsBuilder().UseJsonEngine(off.Collector).Build().GetResponseAsync("Hi");

        Assert.NotNull(response.GetCallId());
        Assert.Empty(Directory.GetFileSystemEntries(off.Collector.Directory));
    }
}
