using System.Buffers;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Unicode;

namespace JsonEngine.Conversations;

/// <summary>JSON from other programs, in which a member may be missing, have another name or be JSON inside a string.</summary>
internal static class LooseJson
{
    /// <summary>Leaves room for the event round a value, within the depth that the loader reads.</summary>
    public const int MaxEmbeddedDepth = 40;

    private const int EscapeLength = 6;

    public static JsonWriterOptions Readable { get; } = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <summary>The first of these members that is there and not null.</summary>
    public static JsonElement? Member(this JsonElement json, params ReadOnlySpan<string> names)
    {
        foreach (string name in json.ValueKind == JsonValueKind.Object ? names : [])
        {
            if (json.TryGetProperty(name, out var value) && value.ValueKind != JsonValueKind.Null)
            {
                return value;
            }
        }

        return null;
    }

    public static string? TextOf(this JsonElement json, params ReadOnlySpan<string> names) =>
        json.Member(names) is { ValueKind: JsonValueKind.String } text ? text.AsText() : null;

    public static IEnumerable<JsonElement> ItemsOf(this JsonElement json, params ReadOnlySpan<string> names) =>
        json.Member(names) is { ValueKind: JsonValueKind.Array } list ? list.EnumerateArray() : [];

    /// <summary>A string's text, or any other value's JSON.</summary>
    public static string AsText(this JsonElement json) =>
        json.ValueKind != JsonValueKind.String ? json.GetRawText()
        : HasSurrogateEscape(JsonMarshal.GetRawUtf8Value(json))
            ? JsonElement.Parse(Mend(Encoding.UTF8.GetBytes(json.GetRawText())).Span).GetString()!
        : json.GetString()!;

    /// <summary>The object or array that a text spells, if it spells one.</summary>
    public static JsonElement? ParseEmbedded(string text)
    {
        if (text.AsSpan().Trim() is not (['{', .., '}'] or ['[', .., ']']))
        {
            return null;
        }

        try
        {
            return JsonElement.Parse(Mend(Encoding.UTF8.GetBytes(text)).Span, new JsonDocumentOptions { MaxDepth = MaxEmbeddedDepth });
        }
        catch (JsonException)
        {
            return null;
        }
    }

    /// <summary>The value that a string spells, or else the value itself.</summary>
    public static JsonElement Unwrapped(this JsonElement json) =>
        json.ValueKind == JsonValueKind.String ? ParseEmbedded(json.AsText()) ?? json : json;

    public static JsonElement OfText(string text) => Build(text, static (json, text) => json.WriteStringValue(text));

    public static JsonElement Build<T>(T value, Action<Utf8JsonWriter, T> write)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer, Readable))
        {
            write(json, value);
        }

        return JsonElement.Parse(buffer.WrittenSpan);
    }

    /// <summary>Replaces half characters, which exporters leave where they cut a text and which System.Text.Json refuses.</summary>
    public static ReadOnlyMemory<byte> Mend(ReadOnlyMemory<byte> json)
    {
        json = Utf8.IsValid(json.Span) ? json : Encoding.UTF8.GetBytes(Encoding.UTF8.GetString(json.Span));
        if (!HasSurrogateEscape(json.Span))
        {
            return json;
        }

        byte[] mended = json.ToArray();
        for (Span<byte> rest = mended; rest.IndexOf((byte)'\\') is >= 0 and int at;)
        {
            rest = rest[at..];
            char unit = EscapedAt(rest);
            bool isPair = char.IsHighSurrogate(unit) && char.IsLowSurrogate(EscapedAt(rest[EscapeLength..]));
            if (char.IsSurrogate(unit) && !isPair)
            {
                @"\ufffd"u8.CopyTo(rest);
            }

            rest = rest[Math.Min(isPair ? 2 * EscapeLength : 2, rest.Length)..];
        }

        return mended;
    }

    private static bool HasSurrogateEscape(ReadOnlySpan<byte> json) => json.IndexOf(@"\ud"u8) >= 0 || json.IndexOf(@"\uD"u8) >= 0;

    private static char EscapedAt(ReadOnlySpan<byte> json) =>
        json.Length >= EscapeLength && json.StartsWith(@"\u"u8)
        && ushort.TryParse(json[2..EscapeLength], NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out ushort unit)
            ? (char)unit
            : '\0';
}
