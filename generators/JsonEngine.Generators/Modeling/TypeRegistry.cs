using JsonEngine.Generators.Model;
using JsonEngine.Generators.Parsing;
using JsonEngine.Validation;

namespace JsonEngine.Generators.Modeling;

/// <summary>The name of a type, and the file that it belongs to.</summary>
internal sealed record TypeName(SchemaFile File, string Namespace, string Name, bool IsReferenced = false);

/// <summary>
/// The project's named types. A definition gets one type, however many files refer to it, and belongs to the file it stands in.
/// </summary>
internal sealed class TypeRegistry(ProjectSchemas project, TypeSharing sharing)
{
    private static readonly string[] DerivedSuffixes = ["", "Columns", "Row", "Values"];

    // A type of such a name in the project's namespace would hide the framework's from all of the user's code.
    private static readonly HashSet<string> WellKnown =
    [
        "Action", "Activity", "Array", "Attribute", "Boolean", "Condition",
        "Console", "Convert", "DateTime", "Directory", "Enum", "Environment",
        "EventSchemas", "Exception", "File", "Guid", "Index", "JsonEngine",
        "Math", "Microsoft", "Object", "Path", "Program", "Random", "Range",
        "Stream", "String", "System", "Task", "Thread", "Timer", "TimeSpan", "Type", "Uri", "Version",
    ];

    // File systems and the compiler's names for generated files ignore case.
    private readonly HashSet<string> _taken = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, Entry> _byIdentity = [];
    private readonly Dictionary<string, Entry> _byReference = [];

    public List<Entry> Entries { get; } = [];

    /// <summary>For each record, what its properties' names were made from. A union's columns are named from the same.</summary>
    public Dictionary<string, List<NameRequest>> NameRequests { get; } = [];

    public TypeModel this[string reference]
    {
        get => _byReference[reference].Type;
        set => _byReference[reference].Type = value;
    }

    public static string RootName(SchemaFile file) => file.ClassName ?? CSharpNames.Pascal(file.Name, "Event");

    /// <summary>Sets aside the names that follow from a file's, before any nested type can take them.</summary>
    public bool TryReserve(SchemaFile file) =>
        TryTake(file.Namespace, RootName(file), [.. DerivedSuffixes, "Store", "JsonContext"]);

    public TypeModel? Find(string identity) => _byIdentity.TryGetValue(identity, out var entry) ? entry.Type : null;

    /// <summary>False when a referenced type is already known under another identity.</summary>
    public bool TryAdd<T>(string identity, TypeName name, T type, out T registered)
        where T : TypeModel
    {
        TypeModel placed = name.IsReferenced
            ? type with { ViewNamespace = $"{type.Namespace}.{sharing.ViewNamespace}".TrimStart('.') }
            : type;
        bool isNew = !_byReference.TryGetValue(type.Reference, out var entry);
        if (isNew)
        {
            Entries.Add(_byReference[type.Reference] = entry = new(name.File, placed));
        }

        Alias(identity, registered = (T)entry.Type);
        return isNew;
    }

    /// <summary>Makes a type known by an identity, here and to the projects that reference this one.</summary>
    public void Alias(string identity, TypeModel type)
    {
        _byIdentity[identity] = _byReference[type.Reference];
        sharing.Offer(identity, type);
    }

    public bool IsReferenced(string identity, FlatSchema flat, SchemaFile placeFile) =>
        Referenced(identity, OwnerOf(flat, placeFile)) is not null;

    /// <summary>A root that only refers to another project's type is still an event of its own.</summary>
    public TypeName NameRoot(string identity, SchemaFile file) =>
        Referenced(identity, file) is { } shared && shared.Name == RootName(file) ? shared : new(file, file.Namespace, RootName(file));

    /// <summary>The name that a referenced project has given a type, or else a new one.</summary>
    public TypeName Name(string identity, FlatSchema flat, string placeName, SchemaFile placeFile) =>
        Referenced(identity, OwnerOf(flat, placeFile)) ?? Name(flat, placeName, placeFile);

    /// <summary>Names a nested type: as the schema asks, else after its definition, else after the place it is used in.</summary>
    public TypeName Name(FlatSchema flat, string placeName, SchemaFile placeFile)
    {
        var origins = flat.Origins.ToList();
        var file = OwnerOf(flat, placeFile);
        if (origins.Select(origin => origin["x-type-name"]).FirstOrDefault(value => value is not null) is { } asked)
        {
            if (asked.AsString is { } name && Names.IsIdentifier(name) && TryTake(file.Namespace, name, DerivedSuffixes))
            {
                return new(file, file.Namespace, name);
            }

            project.Report(asked, Problems.BadName, $"{JsonPrinter.Print(asked)} is not a C# identifier, or another type has that name.");
        }

        string wanted = origins.Find(origin => IsDefinition(origin, flat.IsRich)) is { } definition
            ? CSharpNames.Pascal(definition.Key, placeName)
            : placeName;
        string[] preferred = [wanted, wanted.StartsWith(RootName(file), StringComparison.Ordinal) ? wanted : RootName(file) + wanted];
        var candidates = preferred.Concat(CSharpNames.Candidates(wanted, "Type")).Where(name => !WellKnown.Contains(name));
        return new(file, file.Namespace, candidates.First(name => TryTake(file.Namespace, name, DerivedSuffixes)));
    }

    private static bool IsDefinition(SchemaValue schema, bool isRich) => schema.Parent is { } parent
        && (Keywords.HoldsDefinitions(parent.Key) || (isRich && parent is { Key: "schemas", Parent.Key: "components" }));

    private SchemaFile OwnerOf(FlatSchema flat, SchemaFile placeFile) => flat.Origins.Select(project.FileOf).FirstOrDefault() ?? placeFile;

    private TypeName? Referenced(string identity, SchemaFile file) =>
        sharing.Find(identity, file) is { } shared ? new(file, shared.Namespace, shared.Name, IsReferenced: true) : null;

    private bool TryTake(string @namespace, string name, string[] suffixes)
    {
        var names = suffixes.Select(suffix => $"{@namespace}.{name}{suffix}").ToList();
        if (name == "EventSchemas" || names.Exists(_taken.Contains))
        {
            return false;
        }

        _taken.UnionWith(names);
        return true;
    }

    /// <summary>A type is registered by name first and filled in afterwards, so that it can refer to itself.</summary>
    internal sealed class Entry(SchemaFile file, TypeModel type)
    {
        public SchemaFile File { get; } = file;

        public TypeModel Type { get; set; } = type;
    }
}
