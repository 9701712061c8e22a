using JsonEngine.Generators.Model;

namespace JsonEngine.Generators.Emit;

// public bool Equals(ToolCall? other) => other is not null && Name == other.Name && RecordValues.ListsEqual(Tags, other.Tags);
internal static class EqualityEmitter
{
    public static void Emit(CodeWriter code, RecordModel record)
    {
        var members = record.Properties.Select(property => (property.Name, property.Value)).ToList();
        if (record.Additional is not null)
        {
            members.Add(("AdditionalProperties", new(ValueKind.Map) { Element = record.Additional }));
        }

        code.Summary("Whether two records hold the same values. Lists, maps and JSON compare by content.");
        code.Chain(
            $"public bool Equals({record.Self}? other)",
            "&&",
            ["other is not null", .. members.Select(member => Equal(member.Value, member.Name, $"other.{member.Name}"))]);

        code.InheritDoc();
        using (code.Block("public override int GetHashCode()"))
        {
            code.Line("var hash = default(Sys::HashCode);");
            foreach (var (name, value) in members)
            {
                code.Line(value.Kind switch
                {
                    ValueKind.List or ValueKind.Map => $"hash.Add({name}?.Count);",
                    ValueKind.Json or ValueKind.Payload => $"hash.Add(Runtime::RecordValues.Hash({name}));",
                    _ => $"hash.Add({name});",
                });
            }

            code.Line("return hash.ToHashCode();");
        }
    }

    private static string Equal(ValueModel value, string left, string right) => value.Kind switch
    {
        ValueKind.List => $"Runtime::RecordValues.ListsEqual({left}, {right}{ElementComparer(value.Element!)})",
        ValueKind.Map => $"Runtime::RecordValues.MapsEqual({left}, {right}{ElementComparer(value.Element!)})",
        ValueKind.Json or ValueKind.Payload or ValueKind.Uri => $"Runtime::RecordValues.Equal({left}, {right})",

        // Unlike ==, Equals holds for NaN.
        ValueKind.Number => $"Generic::EqualityComparer<double?>.Default.Equals({left}, {right})",
        _ => $"{left} == {right}",
    };

    private static string ElementComparer(ValueModel element) =>
        element.Element is null ? "" : $", static (a, b) => {Equal(element, "a", "b")}";
}
