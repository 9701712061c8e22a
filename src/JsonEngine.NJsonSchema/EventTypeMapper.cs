using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using NJsonSchema;
using NJsonSchema.Generation.TypeMappers;

namespace JsonEngine.Schemas;

/// <summary>Gives NJsonSchema a generated event's own schema, in the dialect that it is writing.</summary>
internal sealed class EventTypeMapper(Type mappedType) : ITypeMapper
{
    public Type MappedType => mappedType;

    public bool UseReference => false;

    public void GenerateSchema(JsonSchema schema, TypeMapperContext context)
    {
        var resolver = context.JsonSchemaResolver;
        if (!resolver.HasSchema(context.Type, isIntegerEnumeration: false))
        {
            var own = (EventSchema)typeof(EventTypeMapper).GetMethod(nameof(SchemaOf), BindingFlags.NonPublic | BindingFlags.Static)!
                .MakeGenericMethod(context.Type).Invoke(null, null)!;
            JsonObject root = JsonNode.Parse(own.Text)!.AsObject();
            Translate(root, isOpenApi: context.JsonSchemaGenerator.Settings.SchemaType != SchemaType.JsonSchema);

            // An event's text has no reference to another document, so there is nothing to wait for, and nothing is fetched.
            JsonSchema parsed = JsonSchema.FromJsonAsync(root.ToJsonString()).GetAwaiter().GetResult();
            var definitions = parsed.Definitions.ToList();
            parsed.Definitions.Clear();
            resolver.AddSchema(context.Type, isIntegerEnumeration: false, parsed);
            definitions.ForEach(definition => resolver.AppendSchema(definition.Value, definition.Key));
        }

        schema.Reference = resolver.GetSchema(context.Type, isIntegerEnumeration: false);
    }

    private static EventSchema SchemaOf<TEvent>()
        where TEvent : IEvent<TEvent> => TEvent.Schema;

    /// <summary>NJsonSchema's model is draft-04's.</summary>
    private static void Translate(JsonObject root, bool isOpenApi)
    {
        if (root["$defs"] is JsonObject newer && (root["definitions"] ??= new JsonObject()) is JsonObject definitions)
        {
            newer.ToList().ForEach(definition => definitions[definition.Key] = definition.Value?.DeepClone());
            root.Remove("$defs");
            SchemaNodes.Retarget(
                root, reference => reference.Replace("#/%24defs/", "#/definitions/").Replace("#/$defs/", "#/definitions/"));
        }

        Array.ForEach(["$schema", "$id", "examples"], keyword => root.Remove(keyword));
        foreach (JsonObject schema in SchemaNodes.Within(root))
        {
            foreach (JsonValue flag in SchemaNodes.Inner(schema).OfType<JsonValue>()
                .Where(flag => flag.Parent != schema || flag.GetPropertyName() is not ("additionalProperties" or "additionalItems")))
            {
                flag.ReplaceWith(flag.GetValueKind() == JsonValueKind.True ? [] : new JsonObject { ["not"] = new JsonObject() });
            }

            if (schema.Remove("const", out JsonNode? constant))
            {
                schema["enum"] = new JsonArray(constant);
            }

            // The mapping's targets are among the branches, or are not part of what is valid.
            schema.Remove("discriminator");
            if (isOpenApi)
            {
                SayNullable(schema);
            }
        }
    }

    /// <summary>OpenAPI 3.0 and Swagger have no type for null, and no list of types.</summary>
    private static void SayNullable(JsonObject schema)
    {
        int nulls = schema.Remove("nullable", out JsonNode? flag) && flag?.GetValueKind() == JsonValueKind.True ? 1 : 0;
        if (schema["type"] is JsonArray types)
        {
            nulls += types.RemoveAll(type => (string?)type == "null");
            schema.Remove("type");
            if (types is [var only])
            {
                schema["type"] = only!.DeepClone();
            }
        }

        foreach (JsonArray branches in new[] { schema["anyOf"], schema["oneOf"] }.OfType<JsonArray>().Where(branches => branches.Count > 1))
        {
            nulls += branches.RemoveAll(branch => SchemaNodes.TextOf((branch as JsonObject)?["type"]) == "null");
        }

        if (nulls > 0)
        {
            schema["x-nullable"] = true;
        }
    }
}
