using JsonEngine.Generators.Model;
using JsonEngine.Generators.Modeling;

namespace JsonEngine.Generators.Emit;

// public sealed partial record ToolCall : IEvent<ToolCall>
// {
//     public required string Name { get; init; }
//     public long? Retries { get; init; } = 3;
//     ...then what the event, equality, validator, writer and reader emitters add.
// }
internal static class RecordEmitter
{
    public static void Emit(CodeWriter code, RecordModel record, EventModel? @event)
    {
        string bases = (record.Union is null ? "" : $"{record.Union}, ") + EventEmitter.Interface(record, @event);
        code.Summary(record.Description);
        code.Line($"[Runtime::SchemaObject{(record.Constraints == "{}" ? "" : $"({Literals.OfJson(record.Constraints)})")}]");
        code.Line(ContextEmitter.ConverterAttribute(record));
        using (code.Block($"public sealed partial record {record.Declared} : {bases}"))
        {
            if (record.TracksNulls)
            {
                code.Line("private Generic::List<string>? _nullKeys;");
            }

            if (record.Additional is null)
            {
                code.Line("// Keys that the schema forbids are kept, so that validation finds them.");
                code.Line("private Generic::OrderedDictionary<string, Json::JsonElement>? _forbidden;");
            }

            foreach (var property in record.Properties)
            {
                EmitProperty(code, property);
            }

            if (record.Additional is { } additional)
            {
                code.Summary("The properties that the schema does not name. They are read and written with the others.");
                if (record.AdditionalConstraints != "{}")
                {
                    code.Line($"[Runtime::SchemaProperty(\"*\", {Literals.OfJson(record.AdditionalConstraints)})]");
                }

                code.Line(
                    $"public Generic::IReadOnlyDictionary<string, {TypeSyntax.Of(additional)}>? AdditionalProperties {{ get; init; }}");
            }

            EventEmitter.Emit(code, record, @event);
            EqualityEmitter.Emit(code, record);
            ValidatorEmitter.Emit(code, record);
            WriterEmitter.Emit(code, record);
            ReaderEmitter.Emit(code, record);
        }
    }

    /// <summary>The modifiers of a method that a union declares for its cases.</summary>
    public static string Internal(RecordModel record) => record.Union is null ? "internal" : "internal override";

    private static void EmitProperty(CodeWriter code, PropertyModel property)
    {
        string constraints = property.Constraints == "{}" ? "" : $", {Literals.OfJson(property.Constraints)}";
        string required = property is { IsRequired: true, Initializer: null } ? "required " : "";
        string initializer = property.Initializer is null ? "" : $" = {property.Initializer};";
        code.Summary(property.Description);
        code.Line($"[Runtime::SchemaProperty({Literals.Of(property.Key)}{constraints})]");
        code.Line($"public {required}{TypeSyntax.Of(property)} {property.Name} {{ get; init; }}{initializer}");
    }
}
