using JsonEngine.Generators.Model;
using JsonEngine.Generators.Modeling;

namespace JsonEngine.Generators.Emit;

// public static EventSchema Schema { get; } = new("tool_call", """{...}""");
// public static ToolCall Parse(ReadOnlySpan<byte> utf8Json, IJsonTypeInfoResolver? payloads = null) => ...;
internal static class EventEmitter
{
    public static string Interface(TypeModel type, EventModel? @event) =>
        @event is null ? $"Runtime::IJsonRecord<{type.Self}>" : $"Engine::IEvent<{type.Self}>";

    public static void Emit(CodeWriter code, TypeModel type, EventModel? @event)
    {
        if (@event is not null)
        {
            EmitSchema(code, type, @event);
            EmitParse(code, type, "Sys::ReadOnlySpan<byte>", "utf8Json");
            EmitParse(code, type, "string", "json");
            code.Member($"bool Engine::IEvent<{type.Self}>.IsProvenValid() => IsProvenValid();");
        }

        code.Member("void Runtime::IJsonRecord.WriteTo(Runtime::EventWriter writer) => WriteTo(writer);");
    }

    private static void EmitSchema(CodeWriter code, TypeModel type, EventModel @event)
    {
        // The name is left to a property of the event's own, such as "$schema", and to a case of a union, which may have one.
        bool isTaken = type.Name == "Schema" || type is not RecordModel record
            || record.Properties.Any(property => property.Name == "Schema");
        string head = isTaken
            ? $"static Engine::EventSchema Engine::IEvent<{type.Self}>.Schema"
            : "public static Engine::EventSchema Schema";
        string arguments = $"{Literals.Of(@event.SchemaName)}, SchemaJson";
        code.Member($"private const string SchemaJson = {Literals.OfJson(@event.SchemaText)};");
        code.InheritDoc();
        code.Line($"[Runtime::SchemaText({arguments})]");
        code.Line($"{head} {{ get; }} = new({arguments});");
    }

    private static void EmitParse(CodeWriter code, TypeModel type, string parameterType, string parameter)
    {
        code.Summary("Reads an event. This checks types and required properties; validation checks all else.");
        code.Line($"/// <param name=\"{parameter}\">One JSON object.</param>");
        code.Line("/// <param name=\"payloads\">Serializes payloads of your own types: usually a <c>JsonSerializerContext</c>.</param>");
        code.Line($"public static {type.Self} Parse({parameterType} {parameter}, Metadata::IJsonTypeInfoResolver? payloads = null) =>");
        code.Line($"    Runtime::EventReader.Parse<{type.Self}>({parameter}, payloads);");
    }
}
