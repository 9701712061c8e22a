using JsonEngine.Generators.Model;

namespace JsonEngine.Generators.Modeling;

/// <summary>Gives the properties of one type names that clash neither with each other nor with what else is generated.</summary>
internal sealed class MemberNames(TypeModel type)
{
    private static readonly string[] Reserved =
    [
        "Clone", "Deconstruct", "EqualityContract", "Equals", "Finalize", "GetHashCode", "GetType", "MemberwiseClone", "PrintMembers",
        "ReferenceEquals", "ToString", "AdditionalProperties", "GetFields", "IsProvenValid", "Parse", "SchemaJson", "ToRecord", "WriteTo",
        "additional", "item", "nullKeys", "reader", "start", "writer", "_row", "_scope", "_nullKeys",
    ];

    private readonly HashSet<string> _taken = [.. Reserved, .. type.TypeParameters, type.Name, $"{type.Name}Columns", $"{type.Name}Row"];

    public (string Name, string Local) Claim(string key)
    {
        string plain = Names.Pascal(key);
        string name = Names.Candidates(plain, Reserved.Contains(plain) || plain == type.Name ? "Value" : null).First(_taken.Add);
        return (name, Names.Candidates(Names.Camel(name), "Value").Where(Names.IsIdentifier).First(_taken.Add));
    }
}
