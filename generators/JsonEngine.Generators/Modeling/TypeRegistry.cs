using JsonEngine.Generators.Model;
using JsonEngine.Generators.Parsing;

namespace JsonEngine.Generators.Modeling;

/// <summary>
/// The project's named types. A definition gets one type, however many files refer to it, and belongs to the file it stands in.
/// </summary>
internal sealed class TypeRegistry(List<Problem> problems)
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

    public TypeModel this[string reference]
    {
        get => _byReference[reference].Type;
        set => _byReference[reference].Type = value;
    }

    public static string RootName(SchemaFile file) => file.ClassName ?? Names.Pascal(file.Name, "Event");

    /// <summary>Sets aside the names that follow from a file's, before any nested type can take them.</summary>
    public bool TryReserve(SchemaFile file) =>
        TryTake(file.Namespace, RootName(file), [.. DerivedSuffixes, "Store", "JsonContext"]);

    public TypeModel? Find(string identity) => _byIdentity.TryGetValue(identity, out var entry) ? entry.Type : null;

    public T Add<T>(string identity, SchemaFile file, T type)
        where T : TypeModel
    {
        var entry = new Entry(file, type);
        _byIdentity[identity] = _byReference[type.Reference] = entry;
        Entries.Add(entry);
        return type;
    }

    /// <summary>Names a nested type: as the schema asks, else after its definition, else after the place it is used in.</summary>
    public (SchemaFile File, string Name) Name(Shape shape, string placeName, SchemaFile placeFile)
    {
        var origins = shape.Origins.ToList();
        var file = origins.Count > 0 ? origins[0].File : placeFile;
        if (origins.Select(origin => origin["x-type-name"]).FirstOrDefault(value => value is not null) is { } asked)
        {
            if (asked.AsString is { } name && Names.IsIdentifier(name) && TryTake(file.Namespace, name, DerivedSuffixes))
            {
                return (file, name);
            }

            problems.Add(
                Problem.At(asked, Problems.BadName, $"{JsonPrinter.Print(asked)} is not a C# identifier, or another type has that name."));
        }

        string wanted = origins.Find(origin => origin.Parent is { } parent && Keywords.HoldsDefinitions(parent.Key)) is { } definition
            ? Names.Pascal(definition.Key, placeName)
            : placeName;
        string[] preferred = [wanted, wanted.StartsWith(RootName(file), StringComparison.Ordinal) ? wanted : RootName(file) + wanted];
        var candidates = preferred.Concat(Names.Candidates(wanted, "Type")).Where(name => !WellKnown.Contains(name));
        return (file, candidates.First(name => TryTake(file.Namespace, name, DerivedSuffixes)));
    }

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
