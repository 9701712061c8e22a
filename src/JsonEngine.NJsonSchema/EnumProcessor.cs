using System.Text.Json;
using NJsonSchema;
using NJsonSchema.Generation;

namespace JsonEngine.Schemas;

/// <summary>Lists an enum's values as the serializer writes them. NJsonSchema knows only some of the ways to ask for strings.</summary>
internal sealed class EnumProcessor(JsonSerializerOptions options) : ISchemaProcessor
{
    public void Process(SchemaProcessorContext context)
    {
        (Type type, JsonSchema schema) = (context.ContextualType.Type, context.Schema);
        if (!type.IsEnum || schema.Enumeration.Count == 0)
        {
            return;
        }

        var written = Enum.GetValues(type).Cast<object>().Select(value => JsonSerializer.SerializeToElement(value, type, options)).ToList();
        if (written.TrueForAll(value => value.ValueKind == JsonValueKind.String))
        {
            schema.Type = JsonObjectType.String;
            schema.Enumeration.Clear();
            written.ForEach(value => schema.Enumeration.Add(value.GetString()));
        }

        // Flags combine into values that no list holds.
        if (type.IsDefined(typeof(FlagsAttribute), inherit: false))
        {
            schema.Enumeration.Clear();
            schema.EnumerationNames.Clear();
        }
    }
}
