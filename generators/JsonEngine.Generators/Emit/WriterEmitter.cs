using JsonEngine.Generators.Model;
using JsonEngine.Generators.Modeling;
using JsonEngine.Validation;

namespace JsonEngine.Generators.Emit;

// internal void WriteTo(EventWriter writer)
// {
//     int start = writer.Length;
//     writer.WriteRaw(",\"name\":"u8);
//     writer.Write(Name);
//     writer.EndObject(start);
// }
internal static class WriterEmitter
{
    public static void Emit(CodeWriter code, RecordModel record)
    {
        code.Gap();
        using (code.Block($"{RecordEmitter.Internal(record)} void WriteTo(Runtime::EventWriter writer)"))
        {
            if (record.IsRecursive)
            {
                code.Line("Runtime::EventWriter.GuardRecursion();");
            }

            code.Line("int start = writer.Length;");
            foreach (var property in record.Properties)
            {
                EmitProperty(code, property);
            }

            if (record.Additional is { } additional)
            {
                string members = record.Properties.Where(property => property.IsOnlyExpected || property.IsOfSomeCases)
                    .Aggregate("additional", (rest, property) =>
                    $"Runtime::ExpectedMembers.Without({rest}, {Literals.Of(property.Key)}, {property.Name})");
                code.Guarded("if (AdditionalProperties is { } additional)", $"writer.WriteMembers({members}, {Lambda(additional)});");
            }
            else
            {
                code.Guarded("if (_forbidden is not null)", $"writer.WriteMembers(_forbidden, {Lambda(new(ValueKind.Json))});");
            }

            code.Gap();
            code.Line("writer.EndObject(start);");
        }
    }

    private static void EmitProperty(CodeWriter code, PropertyModel property)
    {
        string key = $",{JsonPrinter.Quote(property.Key)}:";
        if (property.IsRequired)
        {
            code.Line(Raw(key));
            code.Line($"{Write(property.Value, property.Name)};");
            return;
        }

        using (code.Block($"if ({property.Name} is {{ }} {property.Local})"))
        {
            code.Line(Raw(key));
            code.Line($"{Write(property.Value with { AllowsNull = false }, property.Local)};");
        }

        if (property.TracksNull)
        {
            code.Guarded($"else if (_nullKeys?.Contains({Literals.Of(property.Key)}) == true)", Raw($"{key}null"));
        }

        code.Gap();
    }

    private static string Raw(string json) => $"writer.WriteRaw({Literals.Of(json)}u8);";

    private static string Lambda(ValueModel value) => $"static (writer, item) => {Write(value, "item")}";

    private static string Write(ValueModel value, string expression) => value.Kind switch
    {
        _ when value.AllowsNull && !TypeSyntax.IsReference(value) =>
            $"writer.WriteNullable({expression}, {Lambda(value with { AllowsNull = false })})",
        ValueKind.UnixTime => $"writer.Write({expression}.ToUnixTimeSeconds())",
        ValueKind.Enum => $"writer.WriteChoice((int){expression}, {EnumEmitter.Values(value)})",
        ValueKind.IntegerEnum => $"writer.Write((long){expression})",
        ValueKind.Decimal => $"writer.WriteDecimal({expression})",
        ValueKind.List => $"writer.WriteList({expression}, {Lambda(value.Element!)})",
        ValueKind.Map => $"writer.WriteMap({expression}, {Lambda(value.Element!)})",
        ValueKind.Payload => $"writer.WritePayload({expression})",
        _ => $"writer.Write({expression})",
    };
}
