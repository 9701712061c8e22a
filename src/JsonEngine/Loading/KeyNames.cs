namespace JsonEngine.Loading;

internal static class KeyNames
{
    /// <summary>A name without its case and convention: <c>latency_ms</c>, <c>latencyMs</c> and <c>Latency-MS</c> fold alike.</summary>
    public static string Fold(string name) => string.Concat(name.Split(['_', '-', ' '])).ToUpperInvariant();
}
