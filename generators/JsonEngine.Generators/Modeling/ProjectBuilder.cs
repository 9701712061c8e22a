using System.Collections.Immutable;
using JsonEngine.Generators.Model;
using JsonEngine.Generators.Parsing;

namespace JsonEngine.Generators.Modeling;

/// <summary>Builds the model of all of a project's schemas. A broken file costs only itself and those that refer to it.</summary>
internal sealed class ProjectBuilder
{
    private readonly List<Problem> _problems;
    private readonly List<JsonValue> _roots;
    private readonly References _references;
    private readonly TypeFinder _typeFinder;
    private readonly TypeRegistry _types;
    private readonly ValueBuilder _values;
    private readonly Dictionary<JsonValue, string> _events = [];

    private ProjectBuilder(ImmutableArray<ParsedFile> files)
    {
        // Two globs may match one file. The order decides which type gets a contested name, so it must not be the file system's.
        var ordered = files
            .GroupBy(file => file.File.Path, (_, same) => same.Last())
            .OrderBy(file => file.File.Path, StringComparer.Ordinal)
            .ToList();
        _problems = [.. ordered.Select(file => file.Problem).OfType<Problem>()];
        _roots = [.. ordered.Select(file => file.Root).OfType<JsonValue>()];
        _types = new(_problems);
        _roots.RemoveAll(root => !HasUsableName(root));
        _references = new(_roots);
        _typeFinder = new(_references);
        _values = new(_types);
    }

    public static ProjectModel Build(ImmutableArray<ParsedFile> files, CancellationToken cancellation) =>
        new ProjectBuilder(files).Build(cancellation);

    private ProjectModel Build(CancellationToken cancellation)
    {
        _roots.FindAll(IsSound).ForEach(AddEvent);
        _values.Finish(cancellation);

        var linker = new RecordLinker(_types);
        foreach (var entry in _types.Entries)
        {
            entry.Type = entry.Type is RecordModel record ? linker.Link(record) : entry.Type;
        }

        var views = new ViewBuilder(_types);
        foreach (string type in _events.Values)
        {
            views.Add(_types[type]);
        }

        var files = _roots.Select(root => FileOf(root, views)).Where(file => file.Types.Count > 0).ToList();
        var catalog = new CatalogModel(
            [.. files.Select(file => file.Event?.Type.Reference).OfType<string>()],
            [.. files.Where(file => file.HasContext)
                .Select(file => $"global::{$"{file.Namespace}.".TrimStart('.')}{file.Name}JsonContext")]);
        return new([.. files], catalog, [.. _problems.Distinct()]);
    }

    private bool IsSound(JsonValue root)
    {
        var problems = new SchemaChecker(_references).Check(root);
        _problems.AddRange(problems);
        return problems.Count == 0;
    }

    private bool HasUsableName(JsonValue root)
    {
        var file = root.File;
        string name = TypeRegistry.RootName(file);
        string? fault =
            Names.Namespace(file.Namespace) != file.Namespace ? $"The Namespace \"{file.Namespace}\" is not a C# namespace."
            : !Names.IsIdentifier(name) ? $"The ClassName \"{name}\" is not a C# identifier."
            : !_types.TryReserve(file) ? $"The name {name} is taken. Set ClassName or Namespace on this item."
            : null;
        if (fault is not null)
        {
            _problems.Add(Problem.At(file, new(root.Span.Start, 1), Problems.BadName, fault));
        }

        return fault is null;
    }

    private void AddEvent(JsonValue root)
    {
        var shape = new Shape([root], _references, _typeFinder);
        if (ValueBuilder.IsObject(shape))
        {
            _events[root] = _values.AddRoot(shape, root.File, TypeParametersOf(shape)).Reference;
        }
        else if (!root.Children.Exists(keyword => Keywords.HoldsDefinitions(keyword.Key)) && !_references.IsUsedByOtherFile(root))
        {
            string message = "An event is a JSON object, so no type is generated for this schema. Give it \"type\": \"object\".";
            _problems.Add(Problem.At(root.File, new(root.Span.Start, 1), Problems.NoEvent, message));
        }
    }

    private EquatableArray<string> TypeParametersOf(Shape shape)
    {
        List<string> parameters = [];
        foreach (string key in RecordBuilder.KeysOf(shape))
        {
            switch (RecordBuilder.PropertyShape(shape, key).Annotation("x-type-parameter"))
            {
                case { AsString: ['T', ..] name } asked when Names.IsIdentifier(name) && name != TypeRegistry.RootName(asked.File):
                    parameters.Add(name);
                    break;
                case { } asked:
                    _problems.Add(Problem.At(asked, Problems.BadName, "A type parameter is a C# identifier that starts with T."));
                    break;
            }
        }

        return [.. parameters.Distinct()];
    }

    private FileModel FileOf(JsonValue root, ViewBuilder views)
    {
        var types = _types.Entries.Where(entry => ReferenceEquals(entry.File, root.File)).Select(entry => entry.Type).ToList();
        var @event = _events.TryGetValue(root, out string? type)
            ? new EventModel(_types[type], root.File.Name, Bundler.Bundle(root, _references))
            : null;
        return new(
            root.File.Namespace, TypeRegistry.RootName(root.File), @event, [.. types], [.. types.Select(views.Find).OfType<ViewModel>()]);
    }
}
