using System.Text.Json;
using JsonEngine.Conversations;
using JsonEngine.Pricing;

namespace JsonEngine.Tracing;

/// <summary>Makes the <c>engine_execution</c> of a span that is a model call.</summary>
internal static class CallReader
{
    public const string EmbeddingTask = "embedding";

    /// <summary>The same span always gives the same id, however often it is sent.</summary>
    public static string IdOf(string traceId, string spanId) => $"{traceId}-{spanId}";

    public static bool NamesModel(AttributeSet attributes) => (RequestedModel(attributes) ?? ResponseModel(attributes)) is not null;

    public static EngineExecution<JsonElement, JsonElement> Read(RawSpan raw, TraceSpan span, SpanUsage usage, PriceList prices)
    {
        AttributeSet attributes = raw.Attributes;
        string? requested = RequestedModel(attributes), answered = ResponseModel(attributes), finish = FinishReason(attributes);
        string? provider = attributes.Text("gen_ai.provider.name", "gen_ai.system", "llm.provider", "llm.system", "ai.model.provider");
        string status = StatusOf(span, finish);
        return new()
        {
            TraceId = span.TraceId,
            TaskId = SpanKinds.IsEmbedding(attributes) ? EmbeddingTask : "chat",
            EngineId = requested ?? answered ?? "unknown",
            Timestamp = span.StartedAt,
            Input = StoredTurns.None,
            Output = StoredTurns.None,
            Status = status,
            ErrorType = span.ErrorType,
            Metrics = new()
            {
                LatencyMs = (long)Math.Round(span.DurationMs),
                Success = status == "ok",
                TimeToFirstTokenMs = FirstTokenMs(raw) is { } first ? (long)Math.Round(Math.Max(first, 0)) : null,
                TokensInput = usage.Input,
                TokensOutput = usage.Output,
                TokensCached = usage.CacheRead,
                CostUsd = usage.IsKnown ? (double?)(CostAs(answered) ?? CostAs(requested)) : null,
            },
            ModelCall = new()
            {
                Id = IdOf(span.TraceId, span.SpanId),
                SpanId = span.SpanId,
                ParentSpanId = span.ParentSpanId,
                StartedAt = span.StartedAt,
                Provider = provider,
                ResponseModel = answered,
                FinishReason = finish,
                HttpStatus = attributes.Whole("http.response.status_code", "http.status_code"),
                TokensCacheWrite = usage.CacheWrite,
                TokensReasoning = usage.Reasoning,
            },
        };

        decimal? CostAs(string? model) => model is null
            ? null
            : prices.CostOf(IsFramework(provider) ? null : provider, model, usage.Billed, span.StartedAt, Endpoint(attributes));
    }

    private static string? RequestedModel(AttributeSet attributes) =>
        attributes.Text("gen_ai.request.model", "llm.request.model_name", "ai.model.id")
        ?? (attributes.Text("llm.invocation_parameters", "embedding.invocation_parameters") is { } parameters
            && LooseJson.ParseEmbedded(parameters)?.TextOf("model", "model_name") is { Length: > 0 } model ? model : null);

    private static string? ResponseModel(AttributeSet attributes) =>
        attributes.Text("gen_ai.response.model", "llm.response.model_name", "llm.model_name", "embedding.model_name", "ai.response.model");

    /// <summary>These put their own name where the provider's belongs.</summary>
    private static bool IsFramework(string? provider) => provider is "gcp.vertex.agent" or "langchain" or "Langchain" or "strands-agents";

    private static Uri? Endpoint(AttributeSet attributes) =>
        attributes.Text("gen_ai.openai.api_base", "openai.api_base", "server.address") is { } address
        && Uri.TryCreate(address.Contains("://", StringComparison.Ordinal) ? address : $"https://{address}/", UriKind.Absolute, out var uri)
            ? uri
            : null;

    // .NET writes the list as one string.
    private static string? FinishReason(AttributeSet attributes) => attributes.Value(
        "gen_ai.response.finish_reasons", "gen_ai.response.finish_reason", "gen_ai.completion.0.finish_reason",
        "llm.finish_reason", "ai.response.finishReason") switch
    {
        List<object?> reasons => reasons.FirstOrDefault() as string,
        string text => text.Split(',')[0].Trim('[', ']', '"', ' ') is { Length: > 0 } first ? first : null,
        _ => null,
    };

    private static string StatusOf(TraceSpan span, string? finish) => finish?.ToUpperInvariant() switch
    {
        "CONTENT_FILTER" or "CONTENT-FILTER" or "CONTENTFILTER" or "SAFETY" => "filtered",
        "REFUSAL" => "refused",
        "ERROR" => "error",
        _ when span.Success => "ok",
        _ when span.ErrorType?.Contains("timeout", StringComparison.OrdinalIgnoreCase) == true => "timeout",
        _ when span.ErrorType?.Contains("cancel", StringComparison.OrdinalIgnoreCase) == true => "cancelled",
        _ => "error",
    };

    private static double? FirstTokenMs(RawSpan raw) =>
        raw.Attributes.Number("gen_ai.response.time_to_first_chunk", "gen_ai.client.operation.time_to_first_chunk") * 1000
        ?? raw.Attributes.Number("ai.response.msToFirstChunk")
        ?? (raw.Events.Find(IsChunk)?.Time - raw.StartedAt)?.TotalMilliseconds;

    private static bool IsChunk(RawEvent happening) =>
        happening.Name is "gen_ai.content.completion.chunk" or "llm.content.completion.chunk" or "First Token Stream Event";
}
