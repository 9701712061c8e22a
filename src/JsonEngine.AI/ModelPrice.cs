using Microsoft.Extensions.AI;

namespace JsonEngine;

/// <summary>What a model charges, in US dollars for a million tokens.</summary>
public sealed record ModelPrice
{
    /// <summary>The price of prompt tokens.</summary>
    public required decimal InputPerMillion { get; init => field = NotNegative(value); }

    /// <summary>The price of response tokens, reasoning included. An embedding model has none.</summary>
    public decimal OutputPerMillion { get; init => field = NotNegative(value); }

    /// <summary>The price of prompt tokens served from the provider's cache. By default they cost as much as the others.</summary>
    public decimal? CachedInputPerMillion { get; init => field = value is { } price ? NotNegative(price) : null; }

    /// <summary>Null when a count that the cost depends on was not reported. Cached tokens are part of the input count.</summary>
    internal double? CostOf(UsageDetails usage)
    {
        if (usage.InputTokenCount is not (>= 0 and long input) || (OutputPerMillion > 0 && usage.OutputTokenCount is null or < 0))
        {
            return null;
        }

        long cached = Math.Clamp(usage.CachedInputTokenCount ?? 0, 0, input);
        decimal inputCost = ((input - cached) * InputPerMillion) + (cached * (CachedInputPerMillion ?? InputPerMillion));
        return (double)((inputCost + ((usage.OutputTokenCount ?? 0) * OutputPerMillion)) / 1_000_000);
    }

    private static decimal NotNegative(decimal value)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(value);
        return value;
    }
}
