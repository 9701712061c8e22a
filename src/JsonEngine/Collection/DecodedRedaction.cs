using System.Text;
using System.Text.Json;
using JsonEngine.CompilerServices;
using JsonEngine.Json;
using JsonEngine.Loading;
using JsonEngine.Privacy;

namespace JsonEngine.Collection;

/// <summary>Applies <see cref="RedactionOptions"/> to JSON. Whatever no rule changes keeps its bytes.</summary>
internal sealed class DecodedRedaction(RedactionOptions options)
{
    // Tool arguments and results are often JSON within a string, and now and then that again.
    private const int MaxEmbedding = 4;

    private static readonly JsonReaderOptions AnyDepth = new() { MaxDepth = int.MaxValue };

    private readonly HashSet<string> _keys = [.. options.Keys.Select(KeyNames.Fold)];
    private readonly RedactionRule[] _rules = [.. options.Rules];

    public static DecodedRedaction? Of(RedactionOptions options) => options.Keys.Count + options.Rules.Count > 0 ? new(options) : null;

    /// <summary>Null when the text is not JSON: there is then no telling where its strings and keys are.</summary>
    public string? Apply(string json) => Rewrite(json.TrimStart('\uFEFF'), embedding: 0);

    private static bool TryRead(ref Utf8JsonReader reader, bool skipsValue, out bool isBroken)
    {
        try
        {
            isBroken = false;
            return skipsValue ? reader.TrySkip() : reader.Read();
        }
        catch (JsonException)
        {
            isBroken = true;
            return false;
        }
    }

    private string? Rewrite(string json, int embedding)
    {
        ReadOnlySpan<byte> source = Encoding.UTF8.GetBytes(json);
        var reader = new Utf8JsonReader(source, AnyDepth);
        EventWriter? output = null;
        int copied = 0;
        bool isSecret = false, isBroken;
        while (TryRead(ref reader, skipsValue: false, out isBroken))
        {
            (int start, bool isKey) = ((int)reader.TokenStartIndex, reader.TokenType == JsonTokenType.PropertyName);
            string? text = isKey || (reader.TokenType == JsonTokenType.String && !isSecret) ? JsonText.GetString(reader) : null;
            string? replacement = text is not null ? Redact(text, embedding)
                : isSecret && reader.TokenType != JsonTokenType.Null ? RedactionRule.Redacted
                : null;
            if (replacement != text)
            {
                if (isSecret && !TryRead(ref reader, skipsValue: true, out _))
                {
                    return null;
                }

                output ??= new EventWriter();
                output.WriteRaw(source[copied..start]);
                output.Write(replacement);
                copied = isKey ? start + reader.ValueSpan.Length + 2 : (int)reader.BytesConsumed;
            }

            isSecret = isKey && _keys.Count > 0 && _keys.Contains(KeyNames.Fold(text!));
        }

        output?.WriteRaw(source[copied..]);
        return isBroken ? null : output is null ? json : Encoding.UTF8.GetString(output.WrittenSpan);
    }

    private string Redact(string text, int embedding)
    {
        if (embedding < MaxEmbedding && text.AsSpan().Trim() is ['{', .., '}'] or ['[', '{' or '[' or '"', .., ']'])
        {
            text = Rewrite(text, embedding + 1) ?? text;
        }

        foreach (RedactionRule rule in _rules)
        {
            text = rule.Apply(text) ?? throw new InvalidOperationException("A redaction rule returned null.");
        }

        return text;
    }
}
