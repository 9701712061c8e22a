using JsonEngine.Generators.Model;
using JsonEngine.Generators.Modeling;

namespace JsonEngine.Generators.Emit;

// public enum Tier { Gold, Silver }
// internal static class TierValues { public static readonly string[] All = ["gold", "silver"]; }
internal static class EnumEmitter
{
    public static void Emit(CodeWriter code, EnumModel type)
    {
        string Literal(string value) => type.IsOfIntegers ? value : Literals.Of(value);

        if (!type.IsReferenced)
        {
            code.Summary(type.Description);
            using (code.Block($"public enum {type.Name}{(type.IsOfIntegers ? " : long" : "")}"))
            {
                foreach (var (name, value) in type.Members)
                {
                    code.Summary($"Written as {Literal(value)}.");
                    if (!type.IsOfIntegers)
                    {
                        code.Line($"[Serialization::JsonStringEnumMemberName({Literal(value)})]");
                    }

                    code.Line(type.IsOfIntegers ? $"{name} = {value}," : $"{name},");
                }
            }
        }

        string values = string.Join(", ", type.Members.Select(member => Literal(member.Value)));
        code.Gap();
        code.Guarded($"internal static class {type.Name}Values",
            $"public static readonly {(type.IsOfIntegers ? "long" : "string")}[] All = [{values}];");
    }

    /// <summary>The array of an enum's values, in the order of its members.</summary>
    public static string Values(ValueModel value) => $"{value.CompanionName}Values.All";
}
