using System.Buffers;
using System.Collections.Concurrent;
using System.Collections.Frozen;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace JsonEngine.Tracing;

/// <summary>
/// Chooses the attributes that a stored span keeps. Libraries put prompts under keys of their own, so no list of keys can keep
/// content out. Without content, a text stays only if both its key and its look say that it is a label.
/// </summary>
internal static partial class KeptAttributes
{
    private const int MaxLabelLength = 200;
    private const int MaxRememberedKeys = 10_000;

    private static readonly SearchValues<char> NotInLabels = SearchValues.Create("\r\n{}\"");
    private static readonly ConcurrentDictionary<string, KeyKind> Remembered = [];

    private static readonly FrozenSet<string> CredentialWords =
        ["authorization", "cookie", "cookies", "password", "passwd", "secret", "credential", "credentials", "apikey", "headers"];

    private static readonly FrozenSet<string> ContentWords =
    [
        "prompt", "prompts", "completion", "completions", "input", "inputs", "output", "outputs", "message", "messages", "content",
        "contents", "text", "texts", "body", "query", "question", "answer", "instruction", "instructions", "args", "arguments", "parameter",
        "parameters", "params", "variables", "result", "results", "document", "documents", "statement", "payload", "value", "values",
        "vector", "embeddings", "description", "definitions", "stacktrace", "history", "transcript", "reply", "summary",
    ];

    private static readonly FrozenSet<string> NamingWords =
        ["name", "id", "type", "kind", "model", "version", "method", "route", "status", "reason", "reasons", "provider", "system", "tags"];

    private static int _rememberedCount;

    private enum KeyKind
    {
        /// <summary>Stored elsewhere in the events, or never.</summary>
        Dropped,

        /// <summary>Its text is content, whatever it looks like.</summary>
        Content,

        /// <summary>Its text names something, and may have spaces.</summary>
        Name,

        Unknown,
    }

    [GeneratedRegex("[A-Z]?[a-z]+|[A-Z]+(?![a-z])")]
    private static partial Regex Word { get; }

    public static JsonElement? Of(RawSpan raw, bool withContent)
    {
        AttributeSet kept = [];
        foreach ((string key, object? value) in raw.Attributes)
        {
            if (KindOf(key) is var kind and not KeyKind.Dropped && (withContent ? Unwrapped(value) : AsLabel(kind, value)) is { } stored)
            {
                kept[key] = stored;
            }
        }

        // The message of a failure often quotes the request.
        if (withContent && raw.HasFailed && FailureOf(raw) is { } message)
        {
            kept["exception.message"] = message;
        }

        return kept.Count == 0 ? null : AttributeJson.Of(kept);
    }

    private static string? FailureOf(RawSpan raw) => raw.StatusMessage is { Length: > 0 } message
        ? message
        : raw.Events.FindLast(happening => happening.Name == "exception")?.Attributes.Text("exception.message");

    private static object? Unwrapped(object? value) => value is string and ['{' or '[', ..] ? AttributeJson.Of(value) : value;

    private static object? AsLabel(KeyKind kind, object? value) => value switch
    {
        long or double or bool => value,
        _ when kind == KeyKind.Content => null,
        List<object?> items => items.TrueForAll(item => item is not null && item.Equals(AsLabel(kind, item))) ? items : null,

        // What follows a question mark in an address is the query.
        string text when text.IndexOf('?') is > 0 and int query && text.AsSpan(0, query).Contains('/') => AsLabel(kind, text[..query]),
        string text when text.Length > MaxLabelLength || text.AsSpan().ContainsAny(NotInLabels) => null,
        string text => kind == KeyKind.Name || !text.AsSpan().ContainsAnyExceptInRange('!', '~') ? text : null,
        _ => null,
    };

    private static KeyKind KindOf(string key)
    {
        if (!Remembered.TryGetValue(key, out var kind))
        {
            kind = Classify(key);
            if (key.Length <= MaxLabelLength && _rememberedCount < MaxRememberedKeys && Remembered.TryAdd(key, kind))
            {
                Interlocked.Increment(ref _rememberedCount);
            }
        }

        return kind;
    }

    private static KeyKind Classify(string key)
    {
        string[] words = [.. Word.Matches(key).Select(word => word.Value.ToLowerInvariant())];
        bool isCredential = words.Any(CredentialWords.Contains) || words is [.., "api", "key"] or [.., "access" or "auth", "token"];
        return isCredential || SpanUsage.IsUsageKey(key) || SpanContent.IsRead(key) || key == CallSpan.StoreAttribute ? KeyKind.Dropped
            : words is [.., "type" or "id"] ? KeyKind.Name
            : words.Any(ContentWords.Contains) || words is [.., "request" or "response"] ? KeyKind.Content
            : words is [.., var last] && NamingWords.Contains(last) ? KeyKind.Name
            : KeyKind.Unknown;
    }
}
