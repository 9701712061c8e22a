namespace JsonEngine.Tracing;

/// <summary>What kind of work a span stands for, under each library's conventions.</summary>
internal static class SpanKinds
{
    public const string Operation = "gen_ai.operation.name";
    public const string OpenInferenceKind = "openinference.span.kind";

    private const string RequestType = "llm.request.type";
    private const string VercelOperation = "ai.operationId";

    /// <summary>Null when no convention says.</summary>
    public static TraceSpanKind? Declared(AttributeSet attributes) =>
        OfOperation(attributes.Text(Operation))
        ?? OfOpenInference(attributes.Text(OpenInferenceKind))
        ?? OfVercel(attributes.Text(VercelOperation))
        ?? OfOpenLLMetry(attributes)
        ?? (attributes.ContainsKey(CallSpan.ModelAttribute) ? TraceSpanKind.Model
            : IsVectorStore(attributes.Text("db.system.name", "db.system")) ? TraceSpanKind.Retrieval
            : null);

    public static bool IsEmbedding(AttributeSet attributes) =>
        attributes.Text(Operation, OpenInferenceKind, RequestType, VercelOperation)?.Contains("embed", StringComparison.OrdinalIgnoreCase)
            == true;

    private static bool IsVectorStore(string? system) =>
        system?.ToUpperInvariant() is "CHROMA" or "CHROMADB" or "PINECONE" or "QDRANT" or "WEAVIATE" or "MILVUS" or "LANCEDB" or "MARQO";

    private static TraceSpanKind? OfOperation(string? operation) => operation switch
    {
        "chat" or "text_completion" or "generate_content" or "embeddings" or "chat.completions" or "text.completions"
            or "chat.streaming_completions" or "text.streaming_completions" => TraceSpanKind.Model,
        "invoke_agent" or "invoke_workflow" => TraceSpanKind.Agent,
        "execute_tool" => TraceSpanKind.Tool,
        "retrieval" => TraceSpanKind.Retrieval,
        _ => null,
    };

    private static TraceSpanKind? OfOpenInference(string? kind) => kind?.ToUpperInvariant() switch
    {
        null => null,
        "LLM" or "EMBEDDING" => TraceSpanKind.Model,
        "AGENT" => TraceSpanKind.Agent,
        "TOOL" => TraceSpanKind.Tool,
        "RETRIEVER" or "RERANKER" => TraceSpanKind.Retrieval,
        _ => TraceSpanKind.Other,
    };

    private static TraceSpanKind? OfVercel(string? operation) => operation?[(operation.LastIndexOf('.') + 1)..] switch
    {
        null => null,
        "doGenerate" or "doStream" or "doEmbed" => TraceSpanKind.Model,
        "generateText" or "streamText" or "generateObject" or "streamObject" => TraceSpanKind.Agent,
        "toolCall" => TraceSpanKind.Tool,
        _ => TraceSpanKind.Other,
    };

    private static TraceSpanKind? OfOpenLLMetry(AttributeSet attributes) =>
        attributes.Text(RequestType) is "chat" or "completion" or "embedding" ? TraceSpanKind.Model
        : attributes.Text("traceloop.span.kind") switch
        {
            "agent" or "workflow" => TraceSpanKind.Agent,
            "tool" => TraceSpanKind.Tool,
            "task" => TraceSpanKind.Other,
            _ => null,
        };
}
