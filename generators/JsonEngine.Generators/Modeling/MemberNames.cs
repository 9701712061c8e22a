using JsonEngine.Generators.Model;
using JsonEngine.Validation;

namespace JsonEngine.Generators.Modeling;

/// <summary>A key or an enum's value that needs a C# name.</summary>
/// <param name="Json">The key or the value.</param>
/// <param name="Plain">The name that follows from it.</param>
/// <param name="Place">Where the schema has it.</param>
/// <param name="Pin">The name that the schema asks for.</param>
internal sealed record NameRequest(string Json, string Plain, SchemaValue? Place, SchemaValue? Pin);

/// <summary>Gives the members of one type names that clash neither with each other nor with what else is generated.</summary>
internal sealed class MemberNames
{
    private static readonly string[] Reserved =
    [
        "Clone", "Deconstruct", "EqualityContract", "Equals", "Finalize", "GetHashCode", "GetType", "MemberwiseClone", "PrintMembers",
        "ReferenceEquals", "ToString", "AdditionalProperties", "GetFields", "IsProvenValid", "Parse", "SchemaJson", "ToRecord", "WriteTo",
        "additional", "item", "nullKeys", "reader", "start", "writer", "_row", "_scope", "_nullKeys", "_forbidden",
    ];

    private readonly HashSet<string> _forTheType;
    private readonly HashSet<string> _taken;
    private readonly Dictionary<string, string> _names = [];

    public MemberNames(TypeModel type, IReadOnlyList<NameRequest> requests, ProjectSchemas project)
    {
        _forTheType = type is EnumModel ? [] : [.. Reserved, type.Name];
        _taken = type is EnumModel ? ["value__"] : [.. _forTheType, .. type.TypeParameters, $"{type.Name}Columns", $"{type.Name}Row"];
        foreach (var (json, _, _, pin) in requests.Where(request => request.Pin is not null))
        {
            if (pin!.AsString is { } name && Names.IsIdentifier(name) && _taken.Add(name))
            {
                _names[json] = name;
            }
            else
            {
                project.Report(
                    pin, Problems.BadName, $"{JsonPrinter.Print(pin)} is not a C# identifier, or {type.Name} already has that name.");
            }
        }

        var unpinned = requests.Where(request => !_names.ContainsKey(request.Json)).ToList();
        foreach (var (json, plain, _, _) in unpinned)
        {
            _names[json] = CSharpNames.Candidates(plain, _forTheType.Contains(plain) ? "Value" : null).First(_taken.Add);
        }

        foreach (var request in unpinned.Where(request => request.Place is not null))
        {
            if (unpinned.Find(other => other.Plain == request.Plain || _names[other.Json] == request.Plain) is { } first
                && first != request)
            {
                project.Report(request.Place!, Problems.NameCollision, Collision(type, first, request));
            }
        }
    }

    public string this[string json] => _names[json];

    /// <summary>Takes a name for the local variable of a property.</summary>
    public string ClaimLocal(string json) =>
        CSharpNames.Candidates(Names.Camel(_names[json]), "Value").Where(Names.IsIdentifier).First(_taken.Add);

    private string Collision(TypeModel type, NameRequest first, NameRequest second)
    {
        (string one, string other) = (JsonPrinter.Quote(first.Json), JsonPrinter.Quote(second.Json));
        string pin = type is EnumModel
            ? $"\"x-member-names\": {{{one}: \"{_names[first.Json]}\"}} beside the enum"
            : $"\"x-member-name\": \"{_names[first.Json]}\" on the property";
        return $"{one} and {other} both give the name {second.Plain} in {type.Name}. Only their order makes them {_names[first.Json]} and "
            + $"{_names[second.Json]}, so a change to the schema can swap them. Pin the name of the one that is in use, as in {pin}.";
    }
}
