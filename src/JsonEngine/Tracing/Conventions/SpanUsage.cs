using JsonEngine.Pricing;

namespace JsonEngine.Tracing;

/// <summary>The tokens that a span reports. Input includes both kinds of cache, and output includes reasoning.</summary>
internal readonly record struct SpanUsage(long? Input, long? Output, long? CacheRead, long? CacheWrite, long? Reasoning)
{
    public bool IsKnown => (Input ?? Output) is not null;

    public TokenCounts Billed => new(Input ?? 0, Output ?? 0) { CacheRead = CacheRead ?? 0, CacheWrite = CacheWrite ?? 0 };

    public static bool IsUsageKey(string key) =>
        key.StartsWith("gen_ai.usage.", StringComparison.Ordinal) || key.StartsWith("llm.token_count.", StringComparison.Ordinal)
        || key.StartsWith("llm.usage.", StringComparison.Ordinal) || key.StartsWith("ai.usage.", StringComparison.Ordinal);

    public static SpanUsage Of(AttributeSet attributes)
    {
        long? input = attributes.Whole(
            "gen_ai.usage.input_tokens", "gen_ai.usage.prompt_tokens", "llm.token_count.prompt",
            "ai.usage.inputTokens", "ai.usage.promptTokens", "ai.usage.tokens", "gen_ai.response.prompt_tokens");
        long? output = attributes.Whole(
            "gen_ai.usage.output_tokens", "gen_ai.usage.completion_tokens", "llm.token_count.completion",
            "ai.usage.outputTokens", "ai.usage.completionTokens", "gen_ai.response.completion_tokens");
        if ((input ?? output) is null)
        {
            return default;
        }

        long? read = attributes.Whole(
            "gen_ai.usage.cache_read.input_tokens", "gen_ai.usage.cache_read_input_tokens", "llm.token_count.prompt_details.cache_read",
            "ai.usage.inputTokenDetails.cacheReadTokens", "ai.usage.cachedInputTokens");
        long? written = attributes.Whole(
            "gen_ai.usage.cache_write.input_tokens", "gen_ai.usage.cache_creation.input_tokens", "gen_ai.usage.cache_creation_input_tokens",
            "llm.token_count.prompt_details.cache_write", "ai.usage.inputTokenDetails.cacheWriteTokens");
        long? reasoning = attributes.Whole(
            "gen_ai.usage.reasoning.output_tokens", "gen_ai.usage.reasoning_tokens", "llm.usage.reasoning_tokens",
            "llm.token_count.completion_details.reasoning", "ai.usage.outputTokenDetails.reasoningTokens", "ai.usage.reasoningTokens");

        // Some libraries pass on Anthropic's own count, which leaves the cache out.
        long cached = (read ?? 0) + (written ?? 0);
        return new(cached > input || IsVercel5WithAnthropic(attributes) ? input + cached : input, output, read, written, reasoning);
    }

    private static bool IsVercel5WithAnthropic(AttributeSet attributes) =>
        attributes.Text("ai.request.headers.user-agent")?.Contains("ai/5.", StringComparison.Ordinal) == true
        && attributes.Text("ai.model.provider")?.Contains("anthropic", StringComparison.Ordinal) == true;
}
