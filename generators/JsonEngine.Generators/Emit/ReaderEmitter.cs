using JsonEngine.Generators.Model;
using JsonEngine.Generators.Modeling;

namespace JsonEngine.Generators.Emit;

// static ToolCall Read(ref EventReader reader)
// {
//     string? name = null;
//     while (reader.NextMember())
//     {
//         if (reader.KeyIs("name"u8)) { name = reader.ReadString(); }
//     }
//
//     return new() { Name = name ?? throw reader.Missing("name") };
// }
internal static class ReaderEmitter
{
    public static string Signature(TypeModel type) =>
        $"static {type.Self} Runtime::IJsonRecord<{type.Self}>.Read(ref Runtime::EventReader reader)";

    public static void Emit(CodeWriter code, RecordModel record)
    {
        code.Gap();
        using (code.Block(Signature(record)))
        {
            EmitLocals(code, record);
            code.Gap();
            code.Line("reader.StartObject();");
            using (code.Block("while (reader.NextMember())"))
            {
                EmitMembers(code, record);
            }

            code.Gap();
            using (code.Block("return new()", close: "};"))
            {
                EmitInitializers(code, record);
            }
        }
    }

    /// <summary>A lambda that reads a value.</summary>
    public static string Lambda(ValueModel value) => $"static (ref Runtime::EventReader reader) => {Read(value)}";

    /// <summary>Whether null cannot tell that the key was missing, so that the value is held in a tuple of one.</summary>
    private static bool IsBoxed(PropertyModel property) =>
        property is { IsRequired: true, Value.AllowsNull: true } or { IsRequired: true, Value.Kind: ValueKind.Payload };

    private static void EmitLocals(CodeWriter code, RecordModel record)
    {
        foreach (var property in record.Properties)
        {
            string type = IsBoxed(property) ? $"Sys::ValueTuple<{TypeSyntax.Of(property)}>" : TypeSyntax.Bare(property.Value);
            code.Line($"{type}? {property.Local} = default;");
        }

        code.Line($"Generic::OrderedDictionary<string, {TypeSyntax.Of(record.Additional ?? new(ValueKind.Json))}>? additional = null;");
        if (record.TracksNulls)
        {
            code.Line("Generic::List<string>? nullKeys = null;");
        }
    }

    private static void EmitMembers(CodeWriter code, RecordModel record)
    {
        string keyword = "if";
        foreach (var property in record.Properties)
        {
            code.Guarded($"{keyword} (reader.KeyIs({Literals.Of(property.Key)}u8))", $"{property.Local} = {Read(property)};");
            keyword = "else if";
        }

        string other = record.Additional is { } additional
            ? $"reader.ReadEntry(ref additional, {Lambda(additional)});"
            : "reader.ReadForbidden(ref additional);";
        if (record.Properties.Count == 0)
        {
            code.Line(other);
        }
        else
        {
            code.Guarded("else", other);
        }
    }

    private static void EmitInitializers(CodeWriter code, RecordModel record)
    {
        foreach (var property in record.Properties)
        {
            string value = property.IsRequired ? $"{property.Local} ?? throw reader.Missing({Literals.Of(property.Key)})" : property.Local;
            code.Line($"{property.Name} = {(IsBoxed(property) ? $"({value}).Item1" : value)},");
        }

        code.Line($"{(record.Additional is null ? "_forbidden" : "AdditionalProperties")} = additional,");
        if (record.TracksNulls)
        {
            code.Line("_nullKeys = nullKeys,");
        }
    }

    private static string Read(PropertyModel property) => property switch
    {
        { IsOnlyExpected: true } =>
            $"Runtime::ExpectedMembers.Read<{property.Value.Name}>(ref reader, ref additional, static v => v.AdditionalProperties is null)",
        { IsOfSomeCases: true } => (property.TracksNull ? "reader.NoteNull(ref nullKeys) ? null : " : "")
            + $"reader.ReadOrKeep<{TypeSyntax.Of(property)}>(ref additional, {Lambda(property.Value with { AllowsNull = false })})",
        _ when IsBoxed(property) => $"new({Read(property.Value)})",
        { TracksNull: true } => $"reader.NoteNull(ref nullKeys) ? null : {Read(property.Value with { AllowsNull = false })}",
        { IsRequired: false, Value.Kind: not (ValueKind.Json or ValueKind.Payload) } =>
            $"reader.IsNullForMissing ? null : {Read(property.Value)}",
        _ => Read(property.Value),
    };

    private static string Read(ValueModel value) => (value.AllowsNull ? "reader.IsNull ? null : " : "") + value.Kind switch
    {
        ValueKind.Enum => $"({value.Name})reader.ReadChoice({EnumEmitter.Values(value)})",
        ValueKind.IntegerEnum => $"({value.Name})reader.ReadListed({EnumEmitter.Values(value)})",
        _ when value.MayBeQuoted => $"reader.ReadQuoted(static (ref Runtime::EventReader reader) => reader.Read{value.Kind}())",
        ValueKind.Record => $"reader.Read<{value.Name}>()",
        ValueKind.Payload => $"reader.ReadPayload<{value.Name}>()",
        ValueKind.List or ValueKind.Map => $"reader.Read{value.Kind}<{TypeSyntax.Of(value.Element!)}>({Lambda(value.Element!)})",
        _ => $"reader.Read{value.Kind}()",
    };
}
