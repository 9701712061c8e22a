using System.Text.Json;
using JsonEngine.Conversations;

namespace JsonEngine.Training;

/// <summary>One message of the chat fine-tuning format, in which each tool result is a message of its own.</summary>
internal sealed record ChatLine(string Role, string Content)
{
    public IReadOnlyList<(string Id, string Name, string Arguments)> ToolCalls { get; init; } = [];

    public string? ToolCallId { get; init; }

    /// <summary>All that it says. Ids are left out, as they differ between two runs of the same conversation.</summary>
    public IEnumerable<string> Texts => [Role, Content, .. ToolCalls.SelectMany(call => (string[])[call.Name, call.Arguments])];

    public bool IsBlank => ToolCalls.Count == 0 && string.IsNullOrWhiteSpace(Content);

    /// <summary>The format needs an id on each call and result. Where the provider gave none, they are paired in order.</summary>
    public static List<ChatLine> Of(IEnumerable<Turn> turns)
    {
        List<ChatLine> lines = [];
        Queue<string> unanswered = [];
        int calls = 0;
        foreach (var turn in turns)
        {
            foreach (var result in turn.Parts.OfType<ToolResultPart>())
            {
                string? next = unanswered.TryDequeue(out string? id) ? id : null;
                string content = result.Result?.AsText() ?? "";
                lines.Add(new(Turn.Tool, content) { ToolCallId = string.IsNullOrEmpty(result.Id) ? next : result.Id });
            }

            var line = new ChatLine(turn.Role, turn.Text) { ToolCalls = [.. turn.Parts.OfType<ToolCallPart>().Select(Named)] };
            if (!line.IsBlank)
            {
                lines.Add(line);
            }
        }

        return lines;

        (string, string, string) Named(ToolCallPart call)
        {
            calls++;
            string id = string.IsNullOrEmpty(call.Id) ? $"call_{calls}" : call.Id;
            unanswered.Enqueue(id);
            return (id, call.Name, call.Arguments?.AsText() ?? "{}");
        }
    }

    public void WriteTo(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteString("role", Role);
        if (ToolCallId is not null)
        {
            json.WriteString("tool_call_id", ToolCallId);
        }

        json.WriteString("content", Content.Length == 0 && ToolCalls.Count > 0 ? null : Content);
        if (ToolCalls.Count > 0)
        {
            json.WriteStartArray("tool_calls");
            foreach (var (id, name, arguments) in ToolCalls)
            {
                json.WriteStartObject();
                json.WriteString("id", id);
                json.WriteString("type", "function");
                json.WriteStartObject("function");
                json.WriteString("name", name);
                json.WriteString("arguments", arguments);
                json.WriteEndObject();
                json.WriteEndObject();
            }

            json.WriteEndArray();
        }

        json.WriteEndObject();
    }
}
