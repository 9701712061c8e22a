using System.ClientModel.Primitives;
using System.Text.Json;
using Microsoft.Extensions.AI;

namespace JsonEngine.AI;

/// <summary>
/// What a provider sent, as JSON, for the facts that its adapter leaves out: a failed response, an error or a refusal within a stream,
/// the kinds of cache write. Getting it means serializing the adapter's raw object, so it is asked for only where one may be found.
/// </summary>
internal readonly struct RawReply
{
    private readonly JsonElement _json;

    // An event of a stream wraps the response that it is about.
    private RawReply(JsonElement json) => _json = At(json, "response") ?? At(json, "message") ?? json;

    /// <summary>The failure that it reports, if any.</summary>
    public Outcome? Failure => (Text("status"), Text("incomplete_details", "reason")) switch
    {
        _ when At(_json, "error") is not null => Outcome.OfCode(Text("error", "code") ?? Text("error", "type") ?? "error"),
        ("failed", _) => Outcome.OfCode("failed"),
        ("cancelled", _) => new("cancelled", "cancelled"),
        (_, "content_filter") => Outcome.Filtered,
        _ when At(_json, "choices") is { ValueKind: JsonValueKind.Array } choices
            && choices.EnumerateArray().Any(choice => At(choice, "delta", "refusal")?.ToString() is { Length: > 0 }) => Outcome.Refused,
        _ => null,
    };

    /// <summary>Why a response of the Responses API is incomplete, in the adapter's words.</summary>
    public string? FinishReason => Text("incomplete_details", "reason") is var reason && reason == "max_output_tokens" ? "length" : reason;

    public UsageDetails? Usage => Count("input_tokens") is not { } input ? null : new()
    {
        InputTokenCount = input,
        OutputTokenCount = Count("output_tokens"),
        CachedInputTokenCount = Count("input_tokens_details", "cached_tokens"),
        ReasoningTokenCount = Count("output_tokens_details", "reasoning_tokens"),
    };

    public long? CacheWrites => Count("prompt_tokens_details", "cache_write_tokens") ?? Count("input_tokens_details", "cache_write_tokens");

    public long? CacheWritesForAnHour => Count("cache_creation", "ephemeral_1h_input_tokens");

    public static bool IsOpenAI(object? raw) => raw?.GetType().Namespace is "OpenAI.Chat" or "OpenAI.Responses";

    public static bool IsAnthropic(object? raw) =>
        raw?.GetType().Namespace is "Anthropic.Models.Messages" or "Anthropic.Models.Beta.Messages";

    /// <summary>Whether an update that the adapter found nothing in may still tell how the stream ends.</summary>
    public static bool MayEndStream(object? raw) =>
        raw?.GetType().Name is "StreamingChatCompletionUpdate" or "StreamingResponseFailedUpdate" or "StreamingResponseIncompleteUpdate";

    public static RawReply? Of(object? raw) => raw switch
    {
        IPersistableModel<object> model when IsOpenAI(raw) =>
            new(JsonElement.Parse(model.Write(ModelReaderWriterOptions.Json).ToMemory().Span)),
        _ when IsAnthropic(raw) && raw!.ToString() is ['{', ..] json => new(JsonElement.Parse(json)),
        _ => null,
    };

    private static JsonElement? At(JsonElement json, params ReadOnlySpan<string> path)
    {
        foreach (string key in path)
        {
            if (json.ValueKind != JsonValueKind.Object || !json.TryGetProperty(key, out json) || json.ValueKind == JsonValueKind.Null)
            {
                return null;
            }
        }

        return json;
    }

    private string? Text(params ReadOnlySpan<string> path) => At(_json, path)?.ToString() is { Length: > 0 } text ? text : null;

    private long? Count(params ReadOnlySpan<string> path) =>
        At(_json, ["usage", .. path]) is { ValueKind: JsonValueKind.Number } number && number.TryGetInt64(out long count) ? count : null;
}
