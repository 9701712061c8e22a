namespace JsonEngine;

/// <summary>The key of a group made by a time bucket and something else.</summary>
/// <typeparam name="TKey">The other key.</typeparam>
/// <param name="Start">When the bucket starts; null for the rows that have no time.</param>
/// <param name="Value">The other key.</param>
public readonly record struct TimeKey<TKey>(DateTimeOffset? Start, TKey Value);
