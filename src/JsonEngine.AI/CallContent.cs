using System.Buffers;
using System.Text.Json;
using JsonEngine.Privacy;
using Microsoft.Extensions.AI;

namespace JsonEngine.AI;

/// <summary>
/// The input and output of an event: a string for one plain message, else an array of messages. Attachments are named, not copied.
/// </summary>
internal static class CallContent
{
    public static JsonElement None { get; } = OfText("");

    public static JsonElement OfText(string text) => Build(json => json.WriteStringValue(text));

    public static JsonElement OfList(IEnumerable<string> texts) => Build(json => WriteArray(json, texts, json.WriteStringValue));

    public static JsonElement OfTexts(IReadOnlyList<string> texts) => texts is [var only] ? OfText(only) : OfList(texts);

    public static JsonElement OfMessages(IEnumerable<ChatMessage> messages, ChatRole usualRole) => messages.ToList() switch
    {
        [] => None,
        [var only] when only.Role == usualRole && only.Contents.All(IsPlain) => OfText(InlineData.Strip(only.Text)),
        var all => Build(json => WriteArray(json, all, message => WriteMessage(json, message))),
    };

    private static bool IsPlain(AIContent content) => content is TextContent or UsageContent;

    private static void WriteMessage(Utf8JsonWriter json, ChatMessage message)
    {
        json.WriteStartObject();
        json.WriteString("role", message.Role.Value);
        json.WriteString("content", InlineData.Strip(message.Text));
        if (!message.Contents.All(IsPlain))
        {
            json.WritePropertyName("parts");
            WriteArray(json, message.Contents.Where(content => !IsPlain(content)), content => WritePart(json, content));
        }

        json.WriteEndObject();
    }

    private static void WritePart(Utf8JsonWriter json, AIContent content)
    {
        json.WriteStartObject();
        foreach (var (name, value) in FieldsOf(content).Where(field => field.Value is not null))
        {
            json.WritePropertyName(name);
            Attachments.WriteWithout(json, ToJson(value!));
        }

        json.WriteEndObject();
    }

    private static (string Name, object? Value)[] FieldsOf(AIContent content) => content switch
    {
        FunctionCallContent call => [("type", "tool_call"), ("id", call.CallId), ("name", call.Name), ("arguments", call.Arguments)],
        FunctionResultContent result => [("type", "tool_result"), ("id", result.CallId), ("result", result.Result)],
        TextReasoningContent reasoning => [("type", "reasoning"), ("text", reasoning.Text)],
        ErrorContent error => [("type", "error"), ("code", error.ErrorCode), ("text", error.Message)],
        DataContent data => [("type", "data"), ("media_type", data.MediaType), ("bytes", data.Data.Length)],
        UriContent link => [("type", "uri"), ("media_type", link.MediaType), ("uri", link.Uri.ToString())],
        _ => [("type", content.GetType().Name)],
    };

    // Under Native AOT a tool's own result type has no serializer, and its text is the next best thing.
    private static JsonElement ToJson(object value)
    {
        if (Attachments.Describe(value) is { } attachment)
        {
            return OfText(attachment);
        }

        try
        {
            var type = value is IDictionary<string, object?> ? typeof(IDictionary<string, object?>) : value.GetType();
            return JsonSerializer.SerializeToElement(value, AIJsonUtilities.DefaultOptions.GetTypeInfo(type));
        }
        catch (Exception exception) when (exception is NotSupportedException or JsonException)
        {
            return OfText(value.ToString() ?? "");
        }
    }

    private static void WriteArray<T>(Utf8JsonWriter json, IEnumerable<T> items, Action<T> write)
    {
        json.WriteStartArray();
        foreach (var item in items)
        {
            write(item);
        }

        json.WriteEndArray();
    }

    private static JsonElement Build(Action<Utf8JsonWriter> write)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer, new JsonWriterOptions { Encoder = AIJsonUtilities.DefaultOptions.Encoder }))
        {
            write(json);
        }

        return JsonElement.Parse(buffer.WrittenSpan);
    }
}
