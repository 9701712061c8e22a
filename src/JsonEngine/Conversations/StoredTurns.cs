using System.Text.Json;

namespace JsonEngine.Conversations;

/// <summary>The form of messages in an event: a string for one plain message in the usual role, else an array.</summary>
internal static class StoredTurns
{
    public static JsonElement None { get; } = LooseJson.OfText("");

    public static JsonElement Of(IReadOnlyList<Turn> turns, string usualRole) => turns switch
    {
        [] => None,
        [{ Parts: [] } only] when only.Role == usualRole => LooseJson.OfText(only.Text),
        _ => LooseJson.Build(turns, Write),
    };

    private static void Write(Utf8JsonWriter json, IReadOnlyList<Turn> turns)
    {
        json.WriteStartArray();
        foreach (var turn in turns)
        {
            json.WriteStartObject();
            json.WriteString("role", turn.Role);
            json.WriteString("content", turn.Text);
            if (turn.Parts.Count > 0)
            {
                json.WriteStartArray("parts");
                foreach (var part in turn.Parts)
                {
                    Write(json, part);
                }

                json.WriteEndArray();
            }

            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void Write(Utf8JsonWriter json, TurnPart part)
    {
        json.WriteStartObject();
        switch (part)
        {
            case ToolCallPart call:
                WriteTexts(json, ("type", "tool_call"), ("id", call.Id), ("name", call.Name));
                WriteValue(json, "arguments", call.Arguments);
                break;
            case ToolResultPart result:
                WriteTexts(json, ("type", "tool_result"), ("id", result.Id));
                WriteValue(json, "result", result.Result);
                break;
            case ReasoningPart reasoning:
                WriteTexts(json, ("type", "reasoning"), ("text", reasoning.Text));
                break;
            case OtherPart other:
                WriteTexts(json, ("type", other.Uri is null ? "data" : "uri"), ("media_type", other.MediaType), ("uri", other.Uri));
                break;
        }

        json.WriteEndObject();
    }

    private static void WriteTexts(Utf8JsonWriter json, params ReadOnlySpan<(string Name, string? Text)> members)
    {
        foreach (var (name, text) in members)
        {
            if (text is not null)
            {
                json.WriteString(name, text);
            }
        }
    }

    private static void WriteValue(Utf8JsonWriter json, string name, JsonElement? value)
    {
        if (value is { } present)
        {
            json.WritePropertyName(name);
            present.WriteTo(json);
        }
    }
}
