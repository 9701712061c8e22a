using System.Text;
using System.Text.Json;

namespace JsonEngine.Otlp.Tests;

public sealed class ConventionTests : TraceTest
{
    private const string Prompt =
        """[{"role":"system","content":"Be brief."},{"role":"user","content":"Weather?"},"""
        + """{"role":"assistant","content":"","parts":[{"type":"tool_call","id":"c1","name":"sky","arguments":{"city":"Oslo"}}]},"""
        + """{"role":"tool","content":"","parts":[{"type":"tool_result","id":"c1","result":"rain"}]}]""";

    private const string Arguments = """{"city":"Oslo"}""";
    private const string Dated = "claude-sonnet-4-5-20250929";

    /// <summary>One call, as each library tells of it.</summary>
    private static readonly Dictionary<string, SentSpan> Tellings = new()
    {
        ["GenAI"] = new(
            1, 0, "chat", ("gen_ai.operation.name", "chat"), ("gen_ai.provider.name", "anthropic"),
            ("gen_ai.request.model", "claude-sonnet-4-5"), ("gen_ai.response.model", Dated), ("gen_ai.usage.input_tokens", 1000),
            ("gen_ai.usage.output_tokens", 100), ("gen_ai.usage.cache_read.input_tokens", 600),
            ("gen_ai.usage.cache_write.input_tokens", 200), ("gen_ai.usage.reasoning.output_tokens", 30),
            ("gen_ai.response.finish_reasons", new object[] { "stop" }), ("gen_ai.conversation.id", "s"), ("user.id", "7"),
            ("gen_ai.response.time_to_first_chunk", 0.25), ("gen_ai.system_instructions", """[{"type":"text","content":"Be brief."}]"""),
            ("gen_ai.input.messages", """
                [{"role":"user","parts":[{"type":"text","content":"Weather?"}]},
                 {"role":"assistant","parts":[{"type":"tool_call","id":"c1","name":"sky","arguments":{"city":"Oslo"}}]},
                 {"role":"tool","parts":[{"type":"tool_call_response","id":"c1","response":"rain"}]}]
                """),
            ("gen_ai.output.messages", """[{"role":"assistant","parts":[{"type":"text","content":"Wet."}]}]""")),
        ["OpenLLMetry"] = new(
            1, 0, "anthropic.chat", ("llm.request.type", "chat"), ("gen_ai.system", "Anthropic"),
            ("gen_ai.request.model", "claude-sonnet-4-5"), ("gen_ai.response.model", Dated), ("gen_ai.usage.prompt_tokens", "1000"),
            ("gen_ai.usage.completion_tokens", 100.0), ("gen_ai.usage.cache_read_input_tokens", 600),
            ("gen_ai.usage.cache_creation_input_tokens", 200), ("llm.usage.reasoning_tokens", 30),
            ("traceloop.association.properties.session_id", "s"), ("traceloop.association.properties.user_id", 7),
            ("gen_ai.prompt.10.role", "tool"), ("gen_ai.prompt.10.tool_call_id", "c1"), ("gen_ai.prompt.10.content", "rain"),
            ("gen_ai.prompt.0.role", "system"), ("gen_ai.prompt.0.content", "Be brief."), ("gen_ai.prompt.1.content", "Weather?"),
            ("gen_ai.prompt.2.role", "assistant"), ("gen_ai.prompt.2.tool_calls.0.id", "c1"), ("gen_ai.prompt.2.tool_calls.0.name", "sky"),
            ("gen_ai.prompt.2.tool_calls.0.arguments", Arguments), ("gen_ai.completion.0.finish_reason", "stop"),
            ("gen_ai.completion.0.content", "Wet."))
        { Events = [("gen_ai.content.completion.chunk", 250, []), ("gen_ai.content.completion.chunk", 300, [])] },
        ["OpenInference"] = new(
            1, 0, "Messages", ("openinference.span.kind", "LLM"), ("llm.provider", "anthropic"), ("llm.model_name", Dated),
            ("llm.invocation_parameters", """{"model":"claude-sonnet-4-5"}"""), ("llm.token_count.prompt", 1000),
            ("llm.token_count.completion", 100), ("llm.token_count.prompt_details.cache_read", 600),
            ("llm.token_count.prompt_details.cache_write", 200), ("llm.token_count.completion_details.reasoning", 30),
            ("llm.finish_reason", "stop"), ("session.id", "s"), ("user.id", "7"), ("input.value", "Weather?"),
            ("llm.input_messages.0.message.role", "system"), ("llm.input_messages.0.message.content", "Be brief."),
            ("llm.input_messages.1.message.role", "user"), ("llm.input_messages.1.message.contents.0.message_content.type", "text"),
            ("llm.input_messages.1.message.contents.0.message_content.text", "Weather?"),
            ("llm.input_messages.2.message.role", "assistant"), ("llm.input_messages.2.message.tool_calls.0.tool_call.id", "c1"),
            ("llm.input_messages.2.message.tool_calls.0.tool_call.function.name", "sky"),
            ("llm.input_messages.2.message.tool_calls.0.tool_call.function.arguments", Arguments),
            ("llm.input_messages.3.message.role", "tool"), ("llm.input_messages.3.message.tool_call_id", "c1"),
            ("llm.input_messages.3.message.content", "rain"), ("llm.output_messages.0.message.content", "Wet."))
        { Events = [("First Token Stream Event", 250, [])] },
        ["Vercel 5, whose input leaves the cache out"] = new(
            1, 0, "ai.streamText.doStream", ("ai.operationId", "ai.streamText.doStream"), ("ai.model.provider", "anthropic.messages"),
            ("ai.model.id", "claude-sonnet-4-5"), ("ai.response.model", Dated), ("ai.usage.inputTokens", 200),
            ("ai.usage.outputTokens", 100), ("ai.usage.cachedInputTokens", 600), ("ai.usage.inputTokenDetails.cacheWriteTokens", 200),
            ("ai.usage.reasoningTokens", 30), ("ai.response.finishReason", "stop"), ("ai.telemetry.metadata.sessionId", "s"),
            ("ai.telemetry.metadata.userId", "7"), ("ai.response.msToFirstChunk", 250.2), ("ai.response.text", "Wet."),
            ("ai.prompt.messages", """
                [{"role":"system","content":"Be brief."},{"role":"user","content":[{"type":"text","text":"Weather?"}]},
                 {"role":"assistant","content":[{"type":"tool-call","toolCallId":"c1","toolName":"sky","input":{"city":"Oslo"}}]},
                 {"role":"tool","content":[{"type":"tool-result","toolCallId":"c1","output":{"type":"text","value":"rain"}}]}]
                """)),
    };

    public static TheoryData<string> Libraries => [.. Tellings.Keys];

    [Theory]
    [MemberData(nameof(Libraries))]
    public async Task Each_library_gives_the_same_call(string library)
    {
        await SendAsync(new SpanIntake(Collector), [Tellings[library]], withContent: true);

        var call = Assert.Single(Calls);
        Assert.Equal(("claude-sonnet-4-5", "s", "ok"), (call.EngineId, call.SessionId, call.Status));
        Assert.Equal((Dated, "7", "stop"), (call.ModelCall!.ResponseModel, call.ModelCall.UserId, call.ModelCall.FinishReason));
        Assert.Equal((200, 30), (call.ModelCall.TokensCacheWrite, call.ModelCall.TokensReasoning));
        var expected = new ExecutionMetrics
        {
            LatencyMs = 1000,
            Success = true,
            TokensInput = 1000,
            TokensOutput = 100,
            TokensCached = 600,
            TimeToFirstTokenMs = 250,
        };
        Assert.Equal(expected, call.Metrics with { CostUsd = null });
        Assert.Equal(((200 * 3) + (600 * 0.3) + (200 * 3.75) + (100 * 15)) / 1e6, call.Metrics.CostUsd!.Value, 12);
        Assert.Equal((Prompt, "Wet."), (call.Input.GetRawText(), call.Output.GetString()));

        var span = Assert.Single(Spans);
        Assert.Equal((TraceSpanKind.Model, "shop", SentSpan.Origin), (span.Kind, span.Service, span.StartedAt));
        Assert.DoesNotMatch("Wet|Oslo|rain|1000,\"[a-z_]+\\.|(?i)token", span.ToJson());
    }

    [Theory]
    [MemberData(nameof(Libraries))]
    public void Json_and_protobuf_agree(string library)
    {
        SpanSink json = new(Collector, withContent: true, new()), protobuf = new(Collector, withContent: true, new());

        JsonSpans.Read(Encoding.UTF8.GetBytes(SentSpan.Json(Tellings[library])), json);
        ProtobufSpans.Read(SentSpan.Protobuf(Tellings[library]), protobuf);

        Assert.Equal(Assert.Single(protobuf.Spans), Assert.Single(json.Spans));
    }

    [Fact]
    public async Task Semantic_Kernel_has_its_messages_in_events()
    {
        var span = SentSpan.Chat(1, 0).With(("gen_ai.operation.name", "chat.completions")) with
        {
            Events =
            [
                ("gen_ai.user.message", 0, [("gen_ai.event.content", """{"role":"user","name":null,"content":"Weather?"}""")]),
                ("gen_ai.choice", 9, [("gen_ai.event.content", """{"index":0,"message":{"role":"Assistant","content":"Wet."}}""")]),
            ],
        };

        await SendAsync(new SpanIntake(Collector), [span], withContent: true);

        Assert.Equal(("Weather?", "Wet."), (Calls[0].Input.GetString(), Calls[0].Output.GetString()));
    }

    [Fact]
    public async Task No_content_is_kept_unless_it_is_asked_for()
    {
        (string, object)[] own =
        [
            ("app.note", "the Weather is wet"), ("app.userQuestion", "Oslo"), ("app.llm_request", "Oslo"), ("app.meta", Arguments),
            ("app.notes", new object[] { "a", "the Weather" }), ("url.full", "https://example.com/find?q=Oslo"), ("app.memo", "奥斯陆的天气"),
            ("http.request.header.authorization", "Oslo"), ("app.region", "eu-1"), ("app.retries", 2), ("gen_ai.agent.name", "Sky agent"),
        ];
        var tool = SentSpan.Tool(9, 0).With(("gen_ai.tool.call.arguments", Arguments), ("gen_ai.tool.call.result", "Wet")).With(own) with
        {
            HasFailed = true,
            Events = [("exception", 5, [("exception.type", "KeyError"), ("exception.message", "No Oslo")])],
        };

        await SendAsync([.. Tellings.Values.Select((span, i) => span with { Id = i + 1 }), tool]);

        Assert.DoesNotMatch("brief|Weather|Oslo|Wet|天气", AllText);
        Assert.Equal(("KeyError", false, "search"), (Spans[^1].ErrorType, Spans[^1].Success, Spans[^1].ToolName));
        Assert.EndsWith(
            """ "url.full":"https://example.com/find","app.region":"eu-1","app.retries":2,"gen_ai.agent.name":"Sky agent"}""".Trim(),
            Spans[^1].Attributes!.Value.GetRawText());
    }

    [Fact]
    public async Task Content_passes_through_redaction_and_loses_its_attachments()
    {
        Options.Redaction.Keys.Add("city");
        Options.Redact = (_, json) => json.Replace("brief", "quiet", StringComparison.Ordinal);
        var tool = SentSpan.Tool(9, 0).With(
            ("gen_ai.tool.call.arguments", Arguments), ("gen_ai.tool.call.result", "\"data:image/png;base64,QUJD\""), ("app.x", Arguments));

        await SendAsync(new SpanIntake(Collector), [.. Tellings.Values.Select((span, i) => span with { Id = i + 1 }), tool], true);

        Assert.DoesNotMatch("brief|Oslo|QUJD", AllText);
        Assert.All(Calls, call => Assert.Contains("Be quiet.", call.Input.GetRawText()));
        Assert.Equal(JsonValueKind.Object, Spans[^1].Input!.Value.ValueKind);
        Assert.Equal("[image/png, 3 bytes]", Spans[^1].Output!.Value.GetString());
    }

    [Fact]
    public async Task Failures_filters_and_own_servers_are_told_apart()
    {
        await SendAsync(
            SentSpan.Chat(1, 0).With(("error.type", "APITimeoutError")) with { HasFailed = true },
            SentSpan.Chat(2, 0).With(("gen_ai.response.finish_reasons", """["content_filter"]""")),
            SentSpan.Chat(3, 0).With(("server.address", "llm.internal")),
            SentSpan.Chat(4, 0, input: -1, output: -1));

        Assert.Equal(
            [("timeout", false, 0.0028), ("filtered", false, 0.0028), ("ok", true, null), ("ok", true, (double?)null)],
            Calls.Select(call => (call.Status, call.Metrics.Success, call.Metrics.CostUsd)));
    }
}
