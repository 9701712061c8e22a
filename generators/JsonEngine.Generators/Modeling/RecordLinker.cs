using JsonEngine.Generators.Model;

namespace JsonEngine.Generators.Modeling;

/// <summary>Adds to each record what can only be known once all types are filled in.</summary>
internal sealed class RecordLinker(TypeRegistry types)
{
    public RecordModel Link(RecordModel record)
    {
        var references = record.Rules.Select(rule => Compile(record, rule.From, rule.To)).ToList();

        // Compiled checks do not count levels, so whatever can nest without end is left to the validator, which does.
        var properties = record.Properties.Select(property => Reaches(property.Value, record)
            ? property with { IsRecursive = true, Value = property.Value with { NeedsValidator = true } }
            : property).Select(property => WithTag(record, property)).ToList();
        return record with
        {
            Properties = [.. properties],
            References = [.. references.OfType<ReferenceModel>()],
            NeedsValidator = record.NeedsValidator || references.Contains(null),
            IsRecursive = properties.Exists(property => property.IsRecursive) || (record.Additional is { } value && Reaches(value, record)),
        };
    }

    /// <summary>A case whose tag only a <c>discriminator</c> gives starts with it, as one with a <c>const</c> does.</summary>
    private static PropertyModel WithTag(RecordModel record, PropertyModel property) =>
        property is { Initializer: null, Value: { Kind: ValueKind.String, AllowsNull: false } } && property.Key == record.UnionKey
            && record.Tag is { } tag
            ? property with { Initializer = Literals.Of(tag) }
            : property;

    private static IEnumerable<string> RecordsIn(ValueModel? value) =>
        value?.Innermost is { Kind: ValueKind.Record } record ? [record.Name] : [];

    private bool Reaches(ValueModel value, RecordModel goal)
    {
        HashSet<string> seen = [.. RecordsIn(value)];
        for (var pending = new Stack<string>(seen); pending.Count > 0 && !seen.Contains(goal.Reference);)
        {
            var held = types[pending.Pop()] switch
            {
                RecordModel record => record.Properties.Select(property => property.Value).Append(record.Additional).SelectMany(RecordsIn),
                UnionModel union => union.Cases.Select(@case => @case.Record),
                _ => [],
            };
            foreach (string next in held.Where(seen.Add))
            {
                pending.Push(next);
            }
        }

        return seen.Contains(goal.Reference);
    }

    /// <summary>Compiles the usual rule: one string must be found under a key in the items of one list.</summary>
    private ReferenceModel? Compile(RecordModel record, string from, string to)
    {
        var self = new ValueModel(ValueKind.Record) { Name = record.Reference };
        return to.Split(["/*"], StringSplitOptions.None) is [var listPointer, var keyPointer]
            && Follow(self, from) is ({ Kind: ValueKind.String }, var fromPath)
            && Follow(self, listPointer) is ({ Kind: ValueKind.List, Element: { } item }, var listPath)
            && Follow(item, keyPointer) is ({ Kind: ValueKind.String }, var keyPath)
                ? new(fromPath.Substring("?.".Length), listPath.Substring("?.".Length), keyPath)
                : null;
    }

    /// <summary>The value at a pointer, and the null-safe member accesses that lead to it.</summary>
    private (ValueModel? Value, string Path) Follow(ValueModel? value, string pointer)
    {
        string path = "";
        foreach (string key in pointer.Split('/').Skip(1).Select(step => step.Replace("~1", "/").Replace("~0", "~")))
        {
            var record = value?.Kind == ValueKind.Record && key != "*" ? types[value.Name] as RecordModel : null;
            var property = record?.Properties.FirstOrDefault(property => property.Key == key);
            (value, path) = (property?.Value, $"{path}?.{property?.Name}");
        }

        return (pointer is "" or ['/', ..] ? value : null, path);
    }
}
