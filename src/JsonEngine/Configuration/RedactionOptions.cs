namespace JsonEngine.Privacy;

/// <summary>
/// The settings under <c>redaction</c>. They act on decoded text, so no escape hides a secret and no replacement breaks a line.
/// </summary>
public sealed class RedactionOptions
{
    /// <summary>
    /// The keys, at any depth, whose whole value is replaced. Case and convention do not matter: <c>api_key</c> is also <c>ApiKey</c>.
    /// </summary>
    public IList<string> Keys { get; } = [];

    /// <summary>The rules that every string and key goes through, in this order.</summary>
    public IList<RedactionRule> Rules { get; } = [];
}
