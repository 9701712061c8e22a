using JsonEngine.Generators.Model;
using JsonEngine.Generators.Parsing;
using JsonEngine.Validation;

namespace JsonEngine.Generators.Modeling;

/// <summary>Builds the model of all of a project's schemas. A broken file costs only itself and those that refer to it.</summary>
internal sealed class ProjectBuilder
{
    private readonly ProjectSchemas _project;
    private readonly TypeSharing _sharing;
    private readonly TypeRegistry _types;
    private readonly ValueBuilder _values;
    private readonly Dictionary<SchemaValue, string> _events = [];

    private ProjectBuilder(ProjectSchemas project, ReferencedTypes referenced)
    {
        _project = project;
        _sharing = new(project, referenced);
        _types = new(project, _sharing);
        _values = new(_types, project);
    }

    public static ProjectModel Build(ProjectSchemas project, ReferencedTypes referenced, CancellationToken cancellation) =>
        new ProjectBuilder(project, referenced).Build(cancellation);

    private static IEnumerable<SchemaValue> DefinitionsOf(SchemaValue root) =>
        root.Children.Where(keyword => Keywords.HoldsDefinitions(keyword.Key)).SelectMany(all => all.Children);

    private ProjectModel Build(CancellationToken cancellation)
    {
        var roots = _project.Roots.Where(HasUsableName).ToList();
        var unnamed = _project.Roots.Except(roots).Select(root => root.Document).ToList();
        var reach = roots.ToDictionary(root => root, root => _project.Reach(root.Document));
        HashSet<SchemaDocument> used = [.. reach.Values.SelectMany(documents => documents.Skip(1))];
        foreach (var root in roots.Where(root => _project.IsSound(root) && !reach[root].Intersect(unnamed).Any()))
        {
            AddFile(root, used.Contains(root.Document));
        }

        _values.Finish(cancellation);

        var linker = new RecordLinker(_types);
        foreach (var entry in _types.Entries)
        {
            entry.Type = entry.Type is RecordModel record ? linker.Link(record) : entry.Type;
        }

        var views = new ViewBuilder(_types, _project);
        foreach (string type in _events.Values)
        {
            views.Add(_types[type]);
        }

        var files = roots.Select(root => FileOf(root, views)).Where(file => file.Types.Count > 0).ToList();
        var catalog = new CatalogModel(
            _project.Options.RootNamespace,
            [.. files.Select(file => file.Event?.Type.Reference).OfType<string>()],
            [.. files.Where(file => file.HasContext)
                .Select(file => $"global::{$"{file.Namespace}.".TrimStart('.')}{file.Name}JsonContext")],
            [.. _sharing.Offered.Distinct()]);
        return new([.. files], catalog, [.. _project.Problems.Distinct()]);
    }

    private bool HasUsableName(SchemaValue root)
    {
        var file = _project.FileOf(root);
        string name = TypeRegistry.RootName(file);
        string? fault =
            Names.Namespace(file.Namespace) != file.Namespace ? $"The Namespace \"{file.Namespace}\" is not a C# namespace."
            : !Names.IsIdentifier(name) ? $"The ClassName \"{name}\" is not a C# identifier."
            : !_types.TryReserve(file) ? $"The name {name} is taken. Set ClassName or Namespace on this item."
            : null;
        if (fault is not null)
        {
            _project.Report(root, Problems.BadName, fault);
        }

        return fault is null;
    }

    private void AddFile(SchemaValue root, bool isUsedByAnother)
    {
        var file = _project.FileOf(root);
        var flat = new FlatSchema([root], _project);
        var definitions = DefinitionsOf(root).ToList();
        if (flat.IsObject || flat.ObjectCases() is not null)
        {
            if (_values.AddRoot(flat, file, TypeParametersOf(flat, TypeRegistry.RootName(file))) is { IsReferenced: false } type)
            {
                _events[root] = type.Reference;
            }
        }
        else if (definitions.Count > 0 && flat.IsRich)
        {
            definitions.ForEach(definition => _values.AddDefinition(flat.Of([definition]), CSharpNames.Pascal(definition.Key), file));
        }
        else if (!isUsedByAnother)
        {
            _project.Report(root, Problems.NoEvent, definitions.Count == 0
                ? "An event is a JSON object, so no type is generated for this schema. Give it \"type\": \"object\"."
                : "This file's root is no object, and nothing uses its definitions. To make one an event, add a schema that holds "
                    + $"{{\"$ref\": \"{file.Segments[^1]}{definitions[0].Fragment.Replace("%24", "$")}\"}}. "
                    + $"{Problems.SetMapping} to get a type for each.");
        }
    }

    private EquatableArray<string> TypeParametersOf(FlatSchema flat, string typeName)
    {
        List<string> parameters = [];
        foreach (string key in ObjectMembers.KeysOf(flat))
        {
            switch (ObjectMembers.PropertySchema(flat, key).Annotation("x-type-parameter"))
            {
                case { AsString: ['T', ..] name } when Names.IsIdentifier(name) && name != typeName:
                    parameters.Add(name);
                    break;
                case { } asked:
                    _project.Report(asked, Problems.BadName, "A type parameter is a C# identifier that starts with T.");
                    break;
            }
        }

        return [.. parameters.Distinct()];
    }

    private FileModel FileOf(SchemaValue root, ViewBuilder views)
    {
        var file = _project.FileOf(root);
        var types = _types.Entries.Where(entry => ReferenceEquals(entry.File, file)).Select(entry => entry.Type).ToList();
        var @event = _events.TryGetValue(root, out string? type)
            ? new EventModel(_types[type], file.Name, Bundler.Bundle(root, _project.Registry))
            : null;
        return new(file.Namespace, TypeRegistry.RootName(file), @event, [.. types], [.. types.Select(views.Find).OfType<ViewModel>()]);
    }
}
