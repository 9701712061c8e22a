using System.Text.Json;
using JsonEngine.Conversations;
using JsonEngine.Dashboard.Figures;

namespace JsonEngine.Dashboard.Views;

internal sealed record MessagePart(string Kind, string Text, string? Name = null);

/// <summary>One turn of a call's conversation, as the page draws it.</summary>
internal sealed record Message(string Role, bool IsAnswer, IReadOnlyList<MessagePart> Parts)
{
    private const int MaxPartLength = 500_000;

    public static List<Message> AllOf(Call call)
    {
        List<Turn> prompt = TurnReader.Read(call.Input, Turn.User), reply = TurnReader.Read(call.Output, Turn.Assistant);
        var tools = prompt.Concat(reply).SelectMany(turn => turn.Parts).OfType<ToolCallPart>().ToLookup(tool => tool.Id, tool => tool.Name);
        return
        [
            .. prompt.Select(turn => new Message(turn.Role, IsAnswer: false, PartsOf(turn, call.Input))),
            .. reply.Select(turn => new Message(turn.Role, IsAnswer: turn.Role == Turn.Assistant, PartsOf(turn, call.Output))),
        ];

        List<MessagePart> PartsOf(Turn turn, JsonElement whole)
        {
            bool isData = whole.ValueKind is JsonValueKind.Object or JsonValueKind.Array && turn.Text is ['{' or '[', ..];
            List<MessagePart> text = turn.Text == "" ? [] : [new(isData ? "json" : "text", turn.Text.Cut(MaxPartLength))];
            var parts = turn.Parts.Select(PartOf).ToLookup(part => part.Kind == "reasoning");
            return [.. parts[true], .. text, .. parts[false]];
        }

        MessagePart PartOf(TurnPart part) => part switch
        {
            ToolCallPart tool => new("tool_call", TextOf(tool.Arguments, MaxPartLength) ?? "{}", tool.Name),
            ToolResultPart result =>
                new("tool_result", TextOf(result.Result, MaxPartLength) ?? "",
                    result.Id is null ? null : tools[result.Id].FirstOrDefault()),
            ReasoningPart reasoning => new("reasoning", reasoning.Text.Cut(MaxPartLength)),
            OtherPart other => new("attachment", other.Uri.Cut(2000) ?? "", other.MediaType ?? other.Type),
            _ => new("attachment", ""),
        };
    }

    /// <summary>A string's own text, and the JSON of any other value.</summary>
    public static string? TextOf(JsonElement? value, int maxLength) =>
        value is { ValueKind: not (JsonValueKind.Undefined or JsonValueKind.Null) } json ? json.AsText().Cut(maxLength) : null;
}
