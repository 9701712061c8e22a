using System.Text.Json;
using JsonEngine.Conversations;
using JsonEngine.Privacy;

namespace JsonEngine.Tracing;

/// <summary>Finds a span's prompts and answers, or a tool's arguments and result, wherever its library put them.</summary>
internal static class SpanContent
{
    private const string Instructions = "gen_ai.system_instructions";

    private static readonly Side Inputs = new(
        Turn.User,
        Messages: ["gen_ai.input.messages", "ai.prompt.messages", "gen_ai.prompt"],
        Flattened: ["llm.input_messages.", "gen_ai.prompt."],
        Values:
        [
            "gen_ai.tool.call.arguments", "ai.toolCall.args", "ai.toolCall.input", "gcp.vertex.agent.tool_call_args", "input.value",
            "traceloop.entity.input", "ai.prompt", "ai.values", "ai.value", "gen_ai.retrieval.query.text",
        ]);

    private static readonly Side Outputs = new(
        Turn.Assistant,
        Messages: ["gen_ai.output.messages", "gen_ai.completion"],
        Flattened: ["llm.output_messages.", "gen_ai.completion."],
        Values:
        [
            "gen_ai.tool.call.result", "ai.toolCall.result", "ai.toolCall.output", "gcp.vertex.agent.tool_response", "output.value",
            "traceloop.entity.output", "ai.response.text", "ai.response.object", "ai.response.toolCalls", "gen_ai.retrieval.documents",
        ]);

    /// <summary>Whether an attribute is read here, and so need not be stored again.</summary>
    public static bool IsRead(string key) => key == Instructions || Inputs.Has(key) || Outputs.Has(key);

    public static JsonElement? InputOf(RawSpan raw, bool isCall)
    {
        var given = ValueOf(raw, Inputs);
        var turns = TurnsOf(raw, Inputs) ?? (isCall && given is { } value ? TurnReader.Read(value, Turn.User) : null);
        if (raw.Attributes.Value(Instructions) is { } instructions && (turns is not null || given is null))
        {
            turns = [TurnReader.ReadContent(Turn.System, AttributeJson.Of(instructions)), .. turns ?? []];
        }

        return turns is null ? given : StoredTurns.Of(turns, Turn.User);
    }

    public static JsonElement? OutputOf(RawSpan raw, bool isCall)
    {
        var given = ValueOf(raw, Outputs);
        var turns = TurnsOf(raw, Outputs) ?? VercelAnswer(raw.Attributes)
            ?? (isCall && given is { } value ? TurnReader.Read(value, Turn.Assistant) : null);
        return turns is null ? given : StoredTurns.Of(turns, Turn.Assistant);
    }

    private static JsonElement? ValueOf(RawSpan raw, Side side) => raw.Attributes.Value(side.Values) switch
    {
        null => null,

        // A tool's result is sent as JSON, also when it is a text.
        string and ['"', .., '"'] quoted when SpanKinds.Declared(raw.Attributes) == TraceSpanKind.Tool
            && LooseJson.ParseEmbedded($"[{quoted}]") is { } list && list.GetArrayLength() == 1 => AttributeJson.Of(list[0].GetString()),
        var value => AttributeJson.Of(value),
    };

    private static List<Turn>? TurnsOf(RawSpan raw, Side side)
    {
        var everywhere = raw.Events.Select(happening => happening.Attributes).Prepend(raw.Attributes);
        if (everywhere.Select(attributes => attributes.Value(side.Messages)).FirstOrDefault(value => value is not null) is { } messages)
        {
            return TurnReader.Read(AttributeJson.Of(messages), side.Role);
        }

        if (side.Flattened.Select(prefix => AttributeJson.Unflatten(raw.Attributes, prefix)).FirstOrDefault(list => list is not null)
            is { } flattened)
        {
            return [.. flattened.EnumerateArray().Select(message => TurnReader.ReadMessage(message, side.Role))];
        }

        List<Turn> told = [.. raw.Events.Select(happening => TurnOf(happening, side)).OfType<Turn>()];
        return told.Count > 0 ? told : null;
    }

    /// <summary>Semantic Kernel and the older conventions have an event for each message.</summary>
    private static Turn? TurnOf(RawEvent happening, Side side)
    {
        string? role = happening.Name.Split('.') switch
        {
            ["gen_ai", var named, "message"] when side == Inputs => named,
            ["gen_ai", "choice"] when side == Outputs => Turn.Assistant,
            _ => null,
        };
        if (role is null)
        {
            return null;
        }

        var body = AttributeJson.Of(happening.Attributes.Value("gen_ai.event.content") ?? happening.Attributes);
        return body.ValueKind != JsonValueKind.Object ? TurnReader.ReadContent(role, body)
            : body.TextOf("message") is { } text ? new Turn(role, text)
            : TurnReader.ReadMessage(body, role);
    }

    private static List<Turn>? VercelAnswer(AttributeSet attributes)
    {
        string? text = attributes.Text("ai.response.text", "ai.response.object");
        JsonElement calls = AttributeJson.Of(attributes.Value("ai.response.toolCalls"));
        TurnPart[] parts = calls.ValueKind == JsonValueKind.Array ? [.. calls.EnumerateArray().Select(TurnReader.ToolCallOf)] : [];
        return text is null && parts is [] ? null : [new Turn(Turn.Assistant, InlineData.Strip(text ?? ""), parts)];
    }

    /// <summary>The keys of whole lists of messages, the prefixes of flattened ones, and the keys of any other value.</summary>
    private sealed record Side(string Role, string[] Messages, string[] Flattened, string[] Values)
    {
        public bool Has(string key) =>
            Messages.Contains(key) || Values.Contains(key) || Flattened.Any(prefix => key.StartsWith(prefix, StringComparison.Ordinal));
    }
}
