using System.Text.Json;
using System.Text.Json.Nodes;
using JsonEngine.Validation;
using NJsonSchema;
using NJsonSchema.Generation;

namespace JsonEngine.Schemas;

/// <summary>
/// Makes an event's schema of what already describes the event. Save its <see cref="EventSchema.Text"/> as a
/// <c>JsonEngineSchema</c> item to get a record and a store, or collect raw JSON under it. Nothing is fetched from a network.
/// </summary>
public static class EventSchemaExporter
{
    /// <inheritdoc cref="FromType(Type, JsonSerializerOptions?)"/>
    /// <typeparam name="T">The class or record.</typeparam>
    public static EventSchema FromType<T>(JsonSerializerOptions? options = null) => FromType(typeof(T), options);

    /// <summary>The schema of what System.Text.Json writes for a class. <c>ToolCall</c> gives the name <c>tool_call</c>.</summary>
    /// <param name="type">The class or record. Its data annotations become constraints, and its summaries descriptions.</param>
    /// <param name="options">The options that it is serialized with.</param>
    /// <exception cref="SchemaException">The type is not written as a JSON object.</exception>
    public static EventSchema FromType(Type type, JsonSerializerOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(type);
        var settings = new SystemTextJsonSchemaGeneratorSettings
        {
            SerializerOptions = options ?? new JsonSerializerOptions(),

            // Stored events stay valid when a property is taken out of the class.
            AlwaysAllowAdditionalObjectProperties = true,
        };
        settings.SchemaProcessors.Add(new EnumProcessor(settings.SerializerOptions));
        JsonObject root = JsonNode.Parse(JsonSchema.FromType(type, settings).ToJson())!.AsObject();
        foreach (JsonObject schema in SchemaNodes.Within(root))
        {
            FitToSerializer(schema);
        }

        return Finish(type.Name.Split('`')[0], root);
    }

    /// <summary>The schema of one component of an OpenAPI 3 or Swagger 2 document, with all that it refers to.</summary>
    /// <param name="document">The document, as JSON.</param>
    /// <param name="component">A name under <c>components/schemas</c>, or under <c>definitions</c>.</param>
    /// <exception cref="SchemaException">There is no such component, or it is broken, or it refers to another document.</exception>
    public static EventSchema FromOpenApi(string document, string component)
    {
        ArgumentNullException.ThrowIfNull(document);
        ArgumentException.ThrowIfNullOrEmpty(component);
        return Finish(component, new OpenApiComponents(document).Extract(component));
    }

    private static void FitToSerializer(JsonObject schema)
    {
        // A DateTime or a TimeOnly is written with no offset, and a Uri may be relative.
        if (SchemaNodes.TextOf(schema["format"]) is "date-time" or "time" or "uri")
        {
            schema[Dialect.AssertFormat] = false;
        }

        // An instance of a base class itself is written with no tag.
        if (SchemaNodes.TextOf((schema["discriminator"] as JsonObject)?["propertyName"]) is { } tag && schema["x-abstract"] is null
            && schema["required"] is JsonArray required && required.RemoveAll(name => (string?)name == tag) > 0 && required.Count == 0)
        {
            schema.Remove("required");
        }
    }

    private static EventSchema Finish(string name, JsonObject root)
    {
        OpenBaseClasses(root);
        var schema = new EventSchema(JsonNamingPolicy.SnakeCaseLower.ConvertName(name), SchemaNodes.Print(root));
        return (schema.Validator.Root.Allowed & JsonKinds.Object) != 0
            ? schema
            : throw new SchemaException($"An event is a JSON object, and {name} is none.");
    }

    /// <summary>Exporters close both a subclass and its base, and each then forbids the other's properties.</summary>
    private static void OpenBaseClasses(JsonObject root)
    {
        foreach (JsonObject schema in SchemaNodes.Within(root).Where(schema => schema["allOf"] is JsonArray parts
            && parts.Count + (schema["properties"] is null ? 0 : 1) > 1))
        {
            foreach (JsonObject part in schema["allOf"]!.AsArray().OfType<JsonObject>().Append(schema))
            {
                var target = SchemaNodes.TextOf(part["$ref"]) is { } reference ? SchemaNodes.Find(root, reference) as JsonObject : part;
                if (target?["additionalProperties"]?.GetValueKind() == JsonValueKind.False)
                {
                    target.Remove("additionalProperties");
                }
            }
        }
    }
}
