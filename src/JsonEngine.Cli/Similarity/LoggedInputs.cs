using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using JsonEngine.Input;
using JsonEngine.Json;

namespace JsonEngine.Cli.Similarity;

/// <summary>A text that was asked, how often, and the id of the last event that asked it.</summary>
internal sealed record LoggedInput(string Text, long Count, string? LatestId);

/// <summary>Finds what was asked in executions, comparisons, samples, and any other record with an input, query or prompt.</summary>
internal static class LoggedInputs
{
    /// <summary>Returns the distinct inputs by a hash of their text, which is also their id in the vector index.</summary>
    public static Dictionary<long, LoggedInput> Read(string path, ReadOptions options)
    {
        Dictionary<long, LoggedInput> inputs = [];
        var reader = new RecordReader(ReadingOptions.Open(FilesOf(path)), channel: null, options) { DecodesLegacyText = true };
        foreach (var record in reader.Read())
        {
            using var document = TryParse(record, reader, options);
            foreach (string text in TextsOf(First(document?.RootElement, "input", "query", "prompt"))
                .Where(text => !string.IsNullOrWhiteSpace(text)))
            {
                long key = (long)XxHash3.HashToUInt64(Encoding.UTF8.GetBytes(text));
                string? id = First(document!.RootElement, "comparison_id", "sample_id", "trace_id") is { } value ? TextOf(value) : null;
                inputs[key] = new LoggedInput(text, (inputs.GetValueOrDefault(key)?.Count ?? 0) + 1, id);
            }
        }

        reader.Report.Publish(options);
        return inputs;
    }

    // Samples are made from comparisons, so reading both would count a query twice.
    private static IEnumerable<string> FilesOf(string path)
    {
        IReadOnlyList<string> Of(string schema) => InputPaths.Expand(path, InputPaths.ChannelOf(schema));
        return !Directory.Exists(path)
            ? [path]
            : Of("engine_execution").Union(Of("comparison_result") is [_, ..] comparisons ? comparisons : Of("training_sample"));
    }

    private static JsonDocument? TryParse(InputRecord record, RecordReader reader, ReadOptions options)
    {
        string cause = "The line is not a JSON object.";
        try
        {
            if (record.Json.Span[0] == '{')
            {
                return JsonDocument.Parse(record.Json, new JsonDocumentOptions { MaxDepth = options.MaxDepth });
            }
        }
        catch (JsonException exception)
        {
            cause = $"The line is not valid JSON, or is nested too deep, at byte {exception.BytePositionInLine + 1}.";
        }

        reader.Reject(record, cause);
        return null;
    }

    // A conversation stands for its last user message, a list of texts for each of them, and any other value for its JSON.
    private static IEnumerable<string> TextsOf(JsonElement? input)
    {
        if (input is not { } value)
        {
            return [];
        }

        JsonElement[] items = value.ValueKind == JsonValueKind.Array ? [.. value.EnumerateArray()] : [];
        return items.Any(item => First(item, "role") is not null)
            ? items.Where(item => First(item, "role") is { } role && TextOf(role) == "user").TakeLast(1).SelectMany(TextsOfPart)
            : value.ValueKind == JsonValueKind.Array ? items.SelectMany(TextsOfPart)
            : First(value, "messages", "prompt", "text") is { } inner ? TextsOf(inner)
            : [TextOf(value)];

        static IEnumerable<string> TextsOfPart(JsonElement part) =>
            TextsOf(part.ValueKind == JsonValueKind.Object ? First(part, "content", "text") : part);
    }

    private static string TextOf(JsonElement value)
    {
        var reader = new Utf8JsonReader(JsonMarshal.GetRawUtf8Value(value));
        return value.ValueKind == JsonValueKind.String && reader.Read() ? JsonText.GetString(reader) : value.GetRawText();
    }

    private static JsonElement? First(JsonElement? parent, params ReadOnlySpan<string> names)
    {
        foreach (string name in parent?.ValueKind == JsonValueKind.Object ? names : [])
        {
            if (parent!.Value.TryGetProperty(name, out var value) && value.ValueKind != JsonValueKind.Null)
            {
                return value;
            }
        }

        return null;
    }
}
