using System.Text;
using System.Text.Json;

namespace JsonEngine.Conversations;

/// <summary>Reads messages in our stored form and in those of OpenAI, Anthropic, OpenTelemetry, OpenInference and Vercel.</summary>
internal static class TurnReader
{
    /// <summary>A value that is no conversation is the text of one message in the usual role.</summary>
    public static List<Turn> Read(JsonElement json, string usualRole) =>
        json.ValueKind is JsonValueKind.Undefined or JsonValueKind.Null ? []
        : TryRead(json, usualRole) ?? (json.AsText() is { Length: > 0 } text ? [new Turn(usualRole, text)] : []);

    /// <summary>Null for a value that is no conversation.</summary>
    public static List<Turn>? TryRead(JsonElement json, string usualRole)
    {
        if (json.Member("messages", "choices") is { ValueKind: JsonValueKind.Array } inner)
        {
            List<Turn> system = json.Member("system") is { } instructions ? [ReadContent(Turn.System, instructions)] : [];
            return TryRead(inner, usualRole) is { } turns ? [.. system, .. turns] : null;
        }

        List<JsonElement> messages = json.ValueKind == JsonValueKind.Array ? [.. json.EnumerateArray().Select(Inner)] : [Inner(json)];
        return messages.TrueForAll(message => message.TextOf("role") is not null)
            ? [.. messages.Select(message => ReadMessage(message, usualRole))]
            : null;
    }

    /// <summary>Reads what is known to be a message, even if it names no role.</summary>
    public static Turn ReadMessage(JsonElement message, string usualRole)
    {
        message = Inner(message);
        string role = RoleOf(message.TextOf("role")) ?? usualRole;
        var content = new Content();
        foreach (string name in (ReadOnlySpan<string>)["content", "contents", "parts"])
        {
            content.Add(message.Member(name));
        }

        content.Parts.AddRange(message.ItemsOf("tool_calls").Select(call => ToolCallOf(call.Member("tool_call") ?? call)));
        if (message.Member("function_call") is { } legacy)
        {
            content.Parts.Add(ToolCallOf(legacy));
        }

        return role == Turn.Tool && content.Parts.Count == 0
            ? new Turn(role, "", [new ToolResultPart(message.TextOf("tool_call_id", "id"), LooseJson.OfText(content.Text))])
            : new Turn(role, content.Text, content.Parts);
    }

    /// <summary>Reads a text or a list of parts.</summary>
    public static Turn ReadContent(string role, JsonElement parts)
    {
        var content = new Content();
        content.Add(parts);
        return new Turn(role, content.Text, content.Parts);
    }

    public static ToolCallPart ToolCallOf(JsonElement call)
    {
        var function = call.Member("function") ?? call;
        return new(
            call.TextOf("id", "toolCallId"),
            function.TextOf("name", "toolName") ?? "",
            function.Member("arguments", "input", "args")?.Unwrapped());
    }

    private static JsonElement Inner(JsonElement item) =>
        item.Member("message") is { ValueKind: JsonValueKind.Object } inner ? inner : item;

    private static string? RoleOf(string? role) => role?.ToLowerInvariant() switch
    {
        "" => null,
        "human" => Turn.User,
        "ai" or "model" => Turn.Assistant,
        "function" => Turn.Tool,
        var usual => usual,
    };

    private sealed class Content
    {
        private readonly StringBuilder _text = new();

        public List<TurnPart> Parts { get; } = [];

        public string Text => _text.ToString();

        public void Add(JsonElement? content)
        {
            if (content is { ValueKind: JsonValueKind.Array } parts)
            {
                foreach (var part in parts.EnumerateArray())
                {
                    AddPart(part.Member("message_content") ?? part);
                }
            }
            else
            {
                _text.Append(content?.AsText());
            }
        }

        // Vercel wraps a result as {"type":"json","value":...}.
        private static JsonElement? ResultOf(JsonElement part) =>
            part.Member("output") is { } output && output.Member("type") is not null && output.Member("value") is { } value ? value
            : part.Member("result", "response", "output", "content");

        private static string? LinkOf(JsonElement part) =>
            (part.TextOf("uri", "url") ?? part.Member("image_url")?.TextOf("url")) is { } uri
            && !uri.StartsWith("data:", StringComparison.OrdinalIgnoreCase) ? uri : null;

        private void AddPart(JsonElement part)
        {
            switch (part.TextOf("type"))
            {
                case null or "text" or "input_text" or "output_text":
                    _text.Append(part.TextOf("text", "content") ?? (part.Member("type") is null ? part.AsText() : ""));
                    break;
                case "tool_call" or "tool-call" or "tool_use":
                    Parts.Add(ToolCallOf(part));
                    break;
                case "tool_result" or "tool-result" or "tool_call_response":
                    Parts.Add(new ToolResultPart(part.TextOf("id", "toolCallId", "tool_use_id"), ResultOf(part)));
                    break;
                case "reasoning" or "thinking":
                    Parts.Add(new ReasoningPart(part.TextOf("text", "content", "thinking") ?? ""));
                    break;
                case var type:
                    Parts.Add(new OtherPart(type, part.TextOf("media_type", "mime_type", "mediaType"), LinkOf(part)));
                    break;
            }
        }
    }
}
