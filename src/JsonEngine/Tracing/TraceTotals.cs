namespace JsonEngine.Tracing;

/// <summary>The sums of a trace, or of one span with all that lies beneath it.</summary>
public sealed record TraceTotals
{
    /// <summary>Spans, and calls that have none.</summary>
    public long Spans { get; init; }

    /// <summary>Those of them that failed.</summary>
    public long Failures { get; init; }

    /// <summary>Model calls.</summary>
    public long Calls { get; init; }

    /// <summary>Tokens in their prompts.</summary>
    public long TokensInput { get; init; }

    /// <summary>The part of the input that a provider's cache served.</summary>
    public long TokensCached { get; init; }

    /// <summary>Tokens in their answers.</summary>
    public long TokensOutput { get; init; }

    /// <summary>The part of the output that was spent on reasoning.</summary>
    public long TokensReasoning { get; init; }

    /// <summary>What the calls cost in US dollars; null if none has a cost.</summary>
    public double? CostUsd { get; init; }

    /// <summary>Calls that used tokens and have no cost, so that <see cref="CostUsd"/> lacks them.</summary>
    public long UnpricedCalls { get; init; }

    internal TraceTotals Plus(TraceTotals other) => new()
    {
        Spans = Spans + other.Spans,
        Failures = Failures + other.Failures,
        Calls = Calls + other.Calls,
        TokensInput = TokensInput + other.TokensInput,
        TokensCached = TokensCached + other.TokensCached,
        TokensOutput = TokensOutput + other.TokensOutput,
        TokensReasoning = TokensReasoning + other.TokensReasoning,
        CostUsd = CostUsd + other.CostUsd ?? CostUsd ?? other.CostUsd,
        UnpricedCalls = UnpricedCalls + other.UnpricedCalls,
    };
}
