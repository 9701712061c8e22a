namespace JsonEngine.Pricing;

/// <summary>The tokens of one call, as they are billed.</summary>
/// <param name="Input">The whole prompt, with what was read from a cache or written to one.</param>
/// <param name="Output">The whole answer, with any reasoning.</param>
public readonly record struct TokenCounts(long Input, long Output)
{
    /// <summary>The part of the input that the provider's cache served.</summary>
    public long CacheRead { get; init; }

    /// <summary>The part of the input that was written to the provider's cache.</summary>
    public long CacheWrite { get; init; }

    /// <summary>The part of <see cref="CacheWrite"/> that is kept for an hour, which some providers charge more for.</summary>
    public long CacheWriteForAnHour { get; init; }

    /// <summary>Whether no count is negative, and no part larger than its whole.</summary>
    internal bool AddsUp =>
        (Input | Output | CacheRead | CacheWrite | CacheWriteForAnHour) >= 0
        && CacheRead <= Input - CacheWrite && CacheWriteForAnHour <= CacheWrite;
}
