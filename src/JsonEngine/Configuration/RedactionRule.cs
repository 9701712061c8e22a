using System.Text.RegularExpressions;

namespace JsonEngine.Privacy;

/// <summary>Removes one kind of secret from text. If a rule throws, the event is rejected and none of its text is kept.</summary>
public sealed partial class RedactionRule
{
    internal const string Redacted = "[redacted]";

    // Not within a word, though the n of a written-out \n makes none.
    private const string Start = @"(?:(?<![A-Za-z0-9])|(?<=\\[nrt]))";

    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(250);

    /// <summary>Replaces each match of a pattern. The replacement may refer to its groups, as <c>$1</c> does.</summary>
    public RedactionRule(Regex pattern, string replacement = Redacted)
    {
        ArgumentNullException.ThrowIfNull(pattern);
        ArgumentNullException.ThrowIfNull(replacement);
        Apply = text => pattern.Replace(text, replacement);
    }

    /// <summary>Rewrites text in any way. It is called on the collecting threads, so it must be thread-safe.</summary>
    public RedactionRule(Func<string, string> rewrite)
    {
        ArgumentNullException.ThrowIfNull(rewrite);
        Apply = rewrite;
    }

    /// <summary>
    /// Keys with a well-known prefix, and PEM private keys: OpenAI, Anthropic, OpenRouter, Google, AWS, Groq, xAI, Perplexity,
    /// Hugging Face, Replicate, GitHub, GitLab, Slack and Stripe. A key with no prefix can only be found by its name.
    /// </summary>
    public static RedactionRule ApiKeys { get; } = new(ApiKey(), "[api key]");

    /// <summary>What follows <c>Bearer</c>, and JSON Web Tokens anywhere.</summary>
    public static RedactionRule BearerTokens { get; } = new(BearerToken(), "${scheme}[token]");

    /// <summary>Email addresses.</summary>
    public static RedactionRule EmailAddresses { get; } = new(text => text.Contains('@') ? Email().Replace(text, "[email]") : text);

    internal Func<string, string> Apply { get; }

    /// <summary>A pattern from a configuration must not be able to hold up a request.</summary>
    internal static RedactionRule OfPattern(string pattern) => new(new Regex(pattern, RegexOptions.CultureInvariant, Patience));

    [GeneratedRegex(
        Start + "(?:(?:sk-|xai-|pplx-|glpat-|xox[abeprs]-)[A-Za-z0-9_-]{20,}|(?:gsk|hf|r8|gh[oprsu]|[rs]k_live|[rs]k_test)_[A-Za-z0-9]{20,}"
        + "|github_pat_[A-Za-z0-9_]{20,}|AIza[A-Za-z0-9_-]{35}|A[KS]IA[A-Z0-9]{16})"
        + @"|-----BEGIN [A-Z ]{0,20}PRIVATE KEY-----(?s:.*?)(?:-----END [A-Z ]{0,20}PRIVATE KEY-----|\z)")]
    private static partial Regex ApiKey();

    // "Bearer" is a word too, so what follows it must be long or hold a digit.
    [GeneratedRegex(
        Start + @"(?<scheme>(?i:bearer)\s+)(?=[\w.~+/-]{20}|[A-Za-z_.~+/-]{0,19}[0-9])[A-Za-z0-9_.~+/-]{6,}=*"
        + @"|(?:(?<![\w-])|(?<=\\[nrt]))eyJ[A-Za-z0-9_-]{8,}\.[A-Za-z0-9_-]{8,}\.[A-Za-z0-9_-]*")]
    private static partial Regex BearerToken();

    // A match starts only where a name does, which keeps the search linear.
    [GeneratedRegex(@"(?<![\w.%+-])(?>[\w.%+-]+(?:'[\w.%+-]+)?)@(?:[\w-]+\.)+\p{L}{2,}")]
    private static partial Regex Email();
}
