using JsonEngine.Generators.Parsing;
using JsonEngine.Validation;
using Microsoft.CodeAnalysis;

namespace JsonEngine.Generators.Modeling;

/// <summary>A project's schema files, as one set whose members may refer to each other, and what is wrong with them.</summary>
internal sealed class ProjectSchemas
{
    private const string HowToAdd = "It is not among the project's JsonEngineSchema items. Nothing is fetched: add a copy as an item.";

    private readonly Dictionary<SchemaDocument, SchemaFile> _files = [];
    private readonly SchemaChecker _checker;

    public ProjectSchemas(IEnumerable<ParsedFile> files, ProjectOptions options)
    {
        Options = options;
        Registry = new() { FormatIsAnnotation = options.FormatIsAnnotation };
        _checker = new(Registry, HowToAdd) { ChecksUnused = true };
        TypesWithNullable = new(Registry, readsNullable: true);
        Types = options.IsRich ? TypesWithNullable : new(Registry, readsNullable: false);

        // Two globs may match one file. The order decides which type gets a contested name, so it must not be the file system's.
        foreach (var file in files.GroupBy(file => file.File.Path, (_, same) => same.Last())
            .OrderBy(file => file.File.Path, StringComparer.Ordinal))
        {
            if (file.Problem is { } problem)
            {
                Problems.Add(problem);
            }
            else
            {
                _files[Registry.Add(file.Document)] = file.File;
            }
        }

        NameByFolders();
    }

    public ProjectOptions Options { get; }

    public SchemaRegistry Registry { get; }

    /// <summary>The kinds that decide a member's C# type.</summary>
    public TypeFinder Types { get; }

    /// <summary>The kinds that are valid.</summary>
    public TypeFinder TypesWithNullable { get; }

    public List<Problem> Problems { get; } = [];

    public IEnumerable<SchemaValue> Roots => Registry.Documents.Select(document => document.Root);

    public SchemaFile FileOf(SchemaValue value) => _files[value.Document];

    public void Report(SchemaValue place, DiagnosticDescriptor descriptor, string message) =>
        Problems.Add(Problem.At(place, descriptor, message));

    /// <summary>Reports what is wrong with a schema and all that it refers to.</summary>
    public bool IsSound(SchemaValue schema)
    {
        var faults = _checker.Check(schema);
        faults.ForEach(fault =>
            Report(fault.Place, fault.IsUnresolved ? Generators.Problems.UnresolvedReference : Generators.Problems.InvalidSchema,
                fault.Message));
        return faults.Count == 0;
    }

    /// <summary>A document and those that its references lead to, at any distance.</summary>
    public List<SchemaDocument> Reach(SchemaDocument start)
    {
        IEnumerable<SchemaValue> References(SchemaValue value) =>
            Keywords.FormOf(value.Key) == KeywordForm.Reference && value.Kind == JsonKinds.String
                ? [value]
                : value.Children.SelectMany(References);

        List<SchemaDocument> reached = [start];
        for (int i = 0; i < reached.Count; i++)
        {
            reached.AddRange(
                [.. References(reached[i].Root).Select(Registry.TargetOf).OfType<SchemaValue>().Select(target => target.Document)
                    .Except(reached)]);
        }

        return reached;
    }

    /// <summary>
    /// Large sets have <c>issues/opened.json</c> beside <c>pulls/opened.json</c>. Such files take in their folders' names.
    /// </summary>
    private void NameByFolders()
    {
        while (_files.Where(entry => entry.Value.ClassName is null)
            .GroupBy(entry => $"{entry.Value.Namespace}.{TypeRegistry.RootName(entry.Value)}", StringComparer.OrdinalIgnoreCase)
            .Where(same => same.Select(entry => Path.GetDirectoryName(entry.Value.Path)).Distinct().Count() > 1)
            .SelectMany(same => same)
            .Where(entry => entry.Value.NamedFolders < entry.Value.Segments.Length - 1)
            .ToList() is { Count: > 0 } contested)
        {
            contested.ForEach(entry => _files[entry.Key] = entry.Value with { NamedFolders = entry.Value.NamedFolders + 1 });
        }
    }
}
