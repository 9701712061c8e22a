namespace JsonEngine.Pricing;

/// <summary>US dollars for a million tokens. A prompt longer than a tier's start sets that tier's price for all of them.</summary>
internal sealed class Rate(decimal usual, params (long Start, decimal Price)[] tiers)
{
    public static implicit operator Rate(decimal price) => new(price);

    public decimal For(long input)
    {
        (long Start, decimal Price) best = (-1, usual);
        foreach (var tier in tiers)
        {
            best = input > tier.Start && tier.Start > best.Start ? tier : best;
        }

        return best.Price;
    }
}

/// <summary>What a model charges, always or at certain times.</summary>
internal sealed record Tariff(Rate? Input, Rate? Output = null, Rate? CacheRead = null, Rate? CacheWrite = null, Rate? HourWrite = null)
{
    public decimal PerThousandCalls { get; init; }

    /// <summary>The first day, in UTC.</summary>
    public DateOnly From { get; init; }

    /// <summary>The part of each UTC day, without its end.</summary>
    public (TimeOnly Start, TimeOnly End)? Daily { get; init; }

    public bool HoldsAt(DateTime utc) =>
        DateOnly.FromDateTime(utc) >= From && (Daily is not var (start, end) || TimeOnly.FromDateTime(utc).IsBetween(start, end));

    /// <summary>Cached tokens with no price of their own cost what the others do.</summary>
    public decimal CostOf(in TokenCounts tokens)
    {
        long prompt = tokens.Input;
        decimal perMillion = Charge(tokens.Input - tokens.CacheRead - tokens.CacheWrite, Input)
            + Charge(tokens.CacheRead, CacheRead ?? Input)
            + Charge(tokens.CacheWrite - tokens.CacheWriteForAnHour, CacheWrite ?? Input)
            + Charge(tokens.CacheWriteForAnHour, HourWrite ?? CacheWrite ?? Input)
            + Charge(tokens.Output, Output);
        return (perMillion * 0.000001m) + (PerThousandCalls * 0.001m);

        decimal Charge(long count, Rate? rate) => count == 0 || rate is null ? 0 : count * rate.For(prompt);
    }
}

/// <summary>A model's names and prices.</summary>
internal sealed class ListedModel(NameRule names, params Tariff[] tariffs)
{
    public NameRule Names => names;

    /// <summary>The last tariff that holds, or else the first.</summary>
    public Tariff TariffAt(DateTimeOffset time)
    {
        int index = tariffs.Length - 1;
        while (index > 0 && !tariffs[index].HoldsAt(time.UtcDateTime))
        {
            index--;
        }

        return tariffs[index];
    }
}
