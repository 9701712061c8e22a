using JsonEngine.Pricing;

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

    /// <summary>The price of prompt tokens written to the provider's cache. By default they cost as much as the others.</summary>
    public decimal? CacheWritePerMillion { get; init => field = value is { } price ? NotNegative(price) : null; }

    internal Tariff Tariff => new(InputPerMillion, OutputPerMillion, RateOf(CachedInputPerMillion), RateOf(CacheWritePerMillion));

    private static Rate? RateOf(decimal? price) => price is { } known ? new(known) : null;

    private static decimal NotNegative(decimal value)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(value);
        return value;
    }
}
