using System.Text.Json;
using System.Text.Json.Nodes;
using JsonEngine.Json;
using JsonEngine.Validation;

namespace JsonEngine.Schemas;

/// <summary>
/// The schemas of an OpenAPI document. They are read as written, since NJsonSchema's model would drop the newer keywords.
/// </summary>
internal sealed class OpenApiComponents
{
    private readonly JsonObject _schemas;
    private readonly string _prefix;
    private readonly Draft _draft;

    public OpenApiComponents(string document)
    {
        JsonNode root;
        try
        {
            root = JsonNode.Parse(document.TrimStart('\uFEFF')) as JsonObject ?? [];
        }
        catch (JsonException error)
        {
            throw new SchemaException($"The OpenAPI document must be JSON; convert YAML first. {error.Message}", error);
        }

        _prefix = root["components"] is null ? "#/definitions/" : "#/components/schemas/";
        _schemas = SchemaNodes.Find(root, _prefix.TrimEnd('/')) as JsonObject ?? throw new SchemaException("The document has no schemas.");
        _draft = SchemaNodes.TextOf(root["openapi"]) is ['3', '.', not '0', ..] ? Draft.V2020 : Draft.V7;
        foreach ((string name, JsonNode? schema) in _schemas)
        {
            ListSubclasses(name, schema as JsonObject);
        }
    }

    /// <summary>A component as a schema that stands alone.</summary>
    public JsonObject Extract(string component)
    {
        string place = _draft == Draft.V2020 ? "$defs" : "definitions";
        JsonObject root = Copy(component) as JsonObject
            ?? throw new SchemaException($"An event is a JSON object, and {component} is none.");
        JsonObject definitions = [];
        Queue<JsonNode> pending = new([root]);
        while (pending.TryDequeue(out JsonNode? schema))
        {
            SchemaNodes.Retarget(schema, reference =>
            {
                string[] steps = PathOf(reference).Split('/');
                string name = SchemaNodes.Unescape(steps[0]);
                if (name != component && !definitions.ContainsKey(name))
                {
                    pending.Enqueue(definitions[name] = Copy(name));
                }

                return string.Join('/', name == component ? ["#", .. steps[1..]] : (string[])["#", place, .. steps]);
            });
        }

        root.Remove("$schema");
        root.Insert(0, "$schema", MetaSchemas.AddressOf(_draft));
        if (definitions.Count > 0)
        {
            root[place] = definitions;
        }

        return root;
    }

    // A discriminator's mapping may give a bare name.
    private string PathOf(string reference) =>
        reference.StartsWith(_prefix, StringComparison.Ordinal) ? reference[_prefix.Length..]
        : _schemas.ContainsKey(reference) ? reference
        : throw new SchemaException(
            $"\"{reference}\" is not under {_prefix} of this document. Nothing is fetched: bundle the document first.");

    private JsonNode Copy(string name) => _schemas[name]?.DeepClone() ?? throw new SchemaException($"The document has no schema '{name}'."
        + (Spelling.Nearest(name, _schemas.Select(entry => entry.Key)) is { } nearest ? $" Did you mean {nearest}?" : ""));

    /// <summary>With no <c>mapping</c>, a base class's tags are the names of the schemas that extend it.</summary>
    private void ListSubclasses(string name, JsonObject? schema)
    {
        if (SchemaNodes.TextOf(schema?["discriminator"]) is { } key)
        {
            schema!["discriminator"] = new JsonObject { ["propertyName"] = key };
        }

        if (schema?["discriminator"] is JsonObject discriminator
            && (discriminator["mapping"] ?? schema["oneOf"] ?? schema["anyOf"]) is null)
        {
            discriminator["mapping"] = new JsonObject(_schemas
                .Where(other => (other.Value as JsonObject)?["allOf"] is JsonArray parts
                    && parts.Any(part => SchemaNodes.TextOf((part as JsonObject)?["$ref"]) == _prefix + name))
                .Select(other => KeyValuePair.Create(other.Key, (JsonNode?)(_prefix + other.Key))));
        }
    }
}
