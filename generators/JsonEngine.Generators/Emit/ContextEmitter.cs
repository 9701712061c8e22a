using JsonEngine.Generators.Model;

namespace JsonEngine.Generators.Emit;

// System.Text.Json's own generator cannot see generated records, so their context is written here:
//
// public sealed partial class ToolCallJsonContext : JsonSerializerContext
// {
//     public static ToolCallJsonContext Default { get; }
//     public JsonTypeInfo<ToolCall> ToolCall { get; }
// }
internal static class ContextEmitter
{
    private static readonly string[] Inherited =
        ["Default", "Options", "GeneratedSerializerOptions", "GetTypeInfo", "GetType", "Equals", "ToString"];

    public static string ConverterAttribute(TypeModel type) => type.TypeParameters.Count == 0
        ? $"[Serialization::JsonConverter(typeof(Runtime::RecordConverter<{type.Self}>))]"
        : "[Serialization::JsonConverter(typeof(Runtime::GenericRecordConverter))]";

    public static void Emit(CodeWriter code, FileModel file)
    {
        string name = $"{file.Name}JsonContext";
        var types = file.Types.Where(type => type is not (EnumModel or { IsReferenced: true })).ToList();
        code.Summary($"Lets System.Text.Json read and write {string.Join(", ", types.Select(type => type.Name))} with no reflection.");
        using (code.Block($"public sealed partial class {name} : Serialization::JsonSerializerContext, Metadata::IJsonTypeInfoResolver"))
        {
            code.Summary("Creates a context, and makes it the resolver of the options.");
            code.Line($"public {name}(Json::JsonSerializerOptions options) : base(options) {{ }}");
            code.Summary("The context with default options.");
            code.Line($"public static {name} Default {{ get; }} = new(new());");
            foreach (var type in types.Where(type => type.Name != name))
            {
                EmitTypeInfo(code, type);
            }

            code.InheritDoc();
            code.Line("protected override Json::JsonSerializerOptions? GeneratedSerializerOptions => null;");
            code.InheritDoc();
            code.Line("public override Metadata::JsonTypeInfo? GetTypeInfo(Sys::Type type) =>");
            code.Line("    Options.TryGetTypeInfo(type, out var info) ? info : null;");

            var closed = types.SelectMany(type => new[] { type.Reference, type.QualifiedName + type.Arguments(_ => "string") }).Distinct();
            code.Gap();
            code.Chain(
                "Metadata::JsonTypeInfo? Metadata::IJsonTypeInfoResolver.GetTypeInfo(Sys::Type type, Json::JsonSerializerOptions options)",
                ":",
                [.. closed.Select(type => $"type == typeof({type}) ? Runtime::GeneratedTypes.Describe<{type}>(options)"), "null"]);
        }
    }

    private static void EmitTypeInfo(CodeWriter code, TypeModel type)
    {
        string info = $"Metadata::JsonTypeInfo<{type.Self}>";
        string member = Inherited.Contains(type.Name) ? $"{type.Name}_" : type.Name;
        if (type.TypeParameters.Count == 0)
        {
            code.Summary($"The type info of {type.Name}.");
            code.Line($"public {info} {member} => ({info})Options.GetTypeInfo(typeof({type.Self}));");
        }
        else
        {
            code.Summary($"Makes the type info of {type.Name} with the given payloads. Keep it, as each call makes a new one.");
            code.Line(
                "/// <param name=\"payloads\">Serializes payloads of your own types: usually a <c>JsonSerializerContext</c>.</param>");
            code.Line($"public {info} {member}{type.Arguments(name => name)}(Metadata::IJsonTypeInfoResolver? payloads = null) =>");
            code.Line($"    Runtime::GeneratedTypes.DescribeWith<{type.Self}>(payloads ?? this);");
        }
    }
}
