using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using JsonEngine.Validation;

namespace JsonEngine.Schemas;

/// <summary>Walks a schema that is being rewritten.</summary>
internal static class SchemaNodes
{
    private static readonly JsonSerializerOptions Readable =
        new() { WriteIndented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static string Print(JsonNode schema) => schema.ToJsonString(Readable) + "\n";

    public static string? TextOf(JsonNode? node) => node?.GetValueKind() == JsonValueKind.String ? (string?)node : null;

    /// <summary>A schema and all those within it, as they are now.</summary>
    public static List<JsonObject> Within(JsonNode? schema) =>
        schema is JsonObject keywords ? [keywords, .. Inner(keywords).SelectMany(Within)] : [];

    /// <summary>The schemas that lie directly within one.</summary>
    public static List<JsonNode?> Inner(JsonObject schema) =>
    [
        .. schema.SelectMany(keyword => (Keywords.FormOf(keyword.Key), keyword.Value) switch
        {
            (KeywordForm.Schemas or KeywordForm.SchemaOrSchemas, JsonArray list) => list,
            (KeywordForm.SchemaMap or KeywordForm.Dependencies, JsonObject map) => map.Select(entry => entry.Value),
            (KeywordForm.Schema or KeywordForm.SchemaOrSchemas, var only) => [only],
            _ => [],
        }),
    ];

    /// <summary>Replaces each URI in <c>$ref</c> and in a discriminator's <c>mapping</c>.</summary>
    public static void Retarget(JsonNode? root, Func<string, string> change)
    {
        foreach (JsonObject schema in Within(root))
        {
            if (TextOf(schema["$ref"]) is { } reference)
            {
                schema["$ref"] = change(reference);
            }

            if ((schema["discriminator"] as JsonObject)?["mapping"] is JsonObject mapping)
            {
                mapping.ToList().ForEach(entry => mapping[entry.Key] = change(TextOf(entry.Value) ?? ""));
            }
        }
    }

    public static string Unescape(string segment) => Uri.UnescapeDataString(segment).Replace("~1", "/").Replace("~0", "~");

    /// <summary>What a pointer from the root names.</summary>
    public static JsonNode? Find(JsonNode root, string reference) => reference.Split('/').Skip(1).Select(Unescape)
        .Aggregate<string, JsonNode?>(root, (node, key) => node is JsonArray items && int.TryParse(key, out int index)
            ? items.ElementAtOrDefault(index)
            : (node as JsonObject)?[key]);
}
