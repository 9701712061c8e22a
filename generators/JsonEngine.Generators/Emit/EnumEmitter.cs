using JsonEngine.Generators.Model;
using JsonEngine.Generators.Modeling;

namespace JsonEngine.Generators.Emit;

// public enum Tier { Gold, Silver }
// internal static class TierValues { public static readonly string[] All = ["gold", "silver"]; }
internal static class EnumEmitter
{
    public static void Emit(CodeWriter code, EnumModel type)
    {
        code.Summary(type.Description);
        using (code.Block($"public enum {type.Name}"))
        {
            foreach (var (name, value) in type.Members)
            {
                code.Summary($"Written as {Literals.Of(value)}.");
                code.Line($"[Serialization::JsonStringEnumMemberName({Literals.Of(value)})]");
                code.Line($"{name},");
            }
        }

        code.Gap();
        code.Guarded(
            $"internal static class {type.Name}Values",
            $"public static readonly string[] All = [{string.Join(", ", type.Members.Select(member => Literals.Of(member.Value)))}];");
    }

    /// <summary>The array of an enum's strings, in the order of its members.</summary>
    public static string Values(ValueModel value) => $"{value.Name}Values.All";
}
