using System.Text.Json;

namespace JsonEngine.Onnx;

/// <summary>A JSON file of an exported model, or a value in it. One that is absent or null has no value and no members.</summary>
internal readonly record struct ExportConfig(string Path, string Key, JsonElement Value)
{
    // A config.json beside a model may be an application's own.
    private static readonly JsonDocumentOptions Lenient = new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true };

    public bool Exists => Value.ValueKind is not (JsonValueKind.Undefined or JsonValueKind.Null);

    public string? Text => !Exists ? null : Value.ValueKind == JsonValueKind.String ? Value.GetString() : throw Refuse("is not text");

    public bool? Flag =>
        !Exists ? null : Value.ValueKind is JsonValueKind.True or JsonValueKind.False ? Value.GetBoolean() : throw Refuse("is no boolean");

    /// <summary>Null also for the huge number that stands for no limit.</summary>
    public int? Count => !Exists ? null
        : Value.ValueKind != JsonValueKind.Number || Value.GetDouble() < 0 ? throw Refuse("is not a count")
        : Value.GetDouble() < int.MaxValue ? (int)Value.GetDouble()
        : null;

    /// <summary>The items of an array. Any other value is its own one item.</summary>
    public IEnumerable<ExportConfig> Items => this is var self && Value.ValueKind == JsonValueKind.Array
        ? Value.EnumerateArray().Select(item => self with { Value = item })
        : Exists ? [this] : [];

    public IEnumerable<ExportConfig> Members => this is var self && Value.ValueKind == JsonValueKind.Object
        ? Value.EnumerateObject().Select(member => new ExportConfig(self.Path, member.Name, member.Value))
        : [];

    public ExportConfig this[string key] =>
        new(Path, key, Value.ValueKind == JsonValueKind.Object && Value.TryGetProperty(key, out var member) ? member : default);

    public static ExportConfig Read(string? path)
    {
        try
        {
            var value = File.Exists(path) ? JsonElement.Parse(File.ReadAllText(path), Lenient) : default;
            return value.ValueKind is JsonValueKind.Undefined or JsonValueKind.Object or JsonValueKind.Array
                ? new(path ?? "", "", value)
                : throw new JsonException("It holds no object.");
        }
        catch (JsonException exception)
        {
            throw new JsonEngineException($"{path} is not a model's configuration: {exception.Message}", exception);
        }
    }

    /// <summary>Refuses a value that is there and is none of these.</summary>
    public void RequireAnyOf(params string[] supported)
    {
        if (Exists && !supported.Contains(Value.ToString(), StringComparer.OrdinalIgnoreCase))
        {
            throw Refuse($"is not supported. Use an export with {string.Join(" or ", supported)}");
        }
    }

    public JsonEngineException Refuse(string why) => new($"{Path}: \"{Key}\": {(Exists ? Value.GetRawText() : "null")} {why}.");
}
