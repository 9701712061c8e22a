using System.Runtime.CompilerServices;

namespace JsonEngine.Validation;

/// <summary>Turns a schema, and all that it refers to, into <see cref="SchemaNode"/>s.</summary>
internal sealed partial class SchemaCompiler
{
    private static readonly string[] Unenforceable = ["unevaluatedProperties", "unevaluatedItems", "$dynamicRef", "$recursiveRef"];

    private readonly SchemaRegistry _registry;
    private readonly Dictionary<(SchemaDocument, int), SchemaNode> _nodes = [];
    private readonly Dictionary<SchemaNode, SchemaSource> _sources = [];
    private readonly HashSet<SchemaNode> _unfinished = [];

    private SchemaCompiler(SchemaRegistry registry) => _registry = registry;

    public static SchemaNode Compile(SchemaRegistry registry, SchemaSource source)
    {
        var compiler = new SchemaCompiler(registry);
        try
        {
            SchemaNode root = compiler.NodeOf(source);
            HashSet<SchemaNode> cleared = [];
            foreach (SchemaNode node in compiler._sources.Keys)
            {
                compiler.RefuseLoops(node, cleared);
            }

            return root;
        }
        catch (InsufficientExecutionStackException)
        {
            throw source.Document.Error(source.Value, "The schema's chain of references is too long.");
        }
    }

    private static JsonKinds ReadTypes(SchemaSource source)
    {
        if (source.Get("type", JsonKinds.String | JsonKinds.Array) is not { } type)
        {
            return JsonKinds.Any;
        }

        JsonKinds allowed = JsonKinds.None;
        foreach (TapeValue name in type.Kind == JsonKinds.Array ? type.Items.ToList() : [type])
        {
            JsonKinds kinds = name.Kind == JsonKinds.String ? TypeNames.Parse(name.GetString()) : JsonKinds.None;
            allowed |= kinds != JsonKinds.None
                ? kinds
                : throw source.Document.Error(name, $"{JsonExcerpt.Of(name)} is not a type. The types are {TypeNames.All}.");
        }

        return allowed;
    }

    private static JsonKinds ConstrainedKinds(SchemaNode node) => node is { Const: null, Enum: null, Composition: null }
        ? (node.Numbers is null ? JsonKinds.None : JsonKinds.Number)
            | (node.Strings is null ? JsonKinds.None : JsonKinds.String)
            | (node.Arrays is null ? JsonKinds.None : JsonKinds.Array)
            | (node.Objects is null ? JsonKinds.None : JsonKinds.Object)
        : JsonKinds.Any;

    private SchemaNode NodeOf(SchemaSource source)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        if (_nodes.TryGetValue((source.Document, source.Value.Index), out SchemaNode? node))
        {
            node.IsRecursive |= _unfinished.Contains(node);
            return node;
        }

        _nodes[(source.Document, source.Value.Index)] = node = new SchemaNode();
        _sources[node] = source;
        _unfinished.Add(node);
        Fill(node, source);
        node.Unconstrained = node.Allowed & ~ConstrainedKinds(node);
        _unfinished.Remove(node);
        return node;
    }

    private SchemaNode? NodeOf(SchemaSource parent, string keyword) => parent.Get(keyword) is { } value ? NodeOf(parent.At(value)) : null;

    private SchemaNode[] NodesOf(SchemaSource parent, string keyword) => parent.Get(keyword, JsonKinds.Array) is { } list
        && list.Count() == 0
        ? throw parent.Document.Error(list, $"\"{keyword}\" must list at least one schema.")
        : [.. parent.ItemsOf(keyword).Select(item => NodeOf(parent.At(item)))];

    private void Fill(SchemaNode node, SchemaSource source)
    {
        if (source.Expect(source.Value, JsonKinds.Object | JsonKinds.Boolean, "A schema").Kind == JsonKinds.Boolean)
        {
            node.Allowed = source.Value.IsTrue ? JsonKinds.Any : JsonKinds.None;
            return;
        }

        SchemaNode[] referenced = source.Get("$ref", JsonKinds.String) is { } reference ? [Follow(source, reference)] : [];
        if (referenced.Length > 0 && source.Document.RefHidesSiblings)
        {
            node.Composition = new Composition { AllOf = referenced };
            return;
        }

        foreach (string keyword in Unenforceable)
        {
            if (source.Get(keyword) is { IsTrue: false } value)
            {
                throw source.Document.Error(value, $"The keyword \"{keyword}\" cannot be enforced.");
            }
        }

        node.Allowed = ReadTypes(source);
        node.Const = source.Get("const") is { } constant ? new AllowedValues(constant, [constant]) : null;
        node.Enum = source.Get("enum", JsonKinds.Array) is { } values ? new AllowedValues(values, values.Items.ToList()) : null;
        node.Numbers = ReadNumberRules(source);
        node.Strings = ReadStringRules(source);
        node.Arrays = ReadArrayRules(source);
        node.Objects = ReadObjectRules(source);
        node.Composition = ReadComposition(source, referenced);
    }

    private SchemaNode Follow(SchemaSource source, TapeValue reference)
    {
        string target = reference.GetString();
        string advice = target.Contains("://") ? " Nothing is fetched from a network: add that document to a SchemaSet under its URI." : "";
        return NodeOf(
            _registry.Find(source, target) ?? throw source.Document.Error(reference, $"The reference \"{target}\" leads nowhere.{advice}"));
    }

    private Composition? ReadComposition(SchemaSource source, SchemaNode[] referenced)
    {
        SchemaNode? condition = NodeOf(source, "if");
        var composition = new Composition
        {
            AllOf = [.. referenced, .. NodesOf(source, "allOf")],
            AnyOf = NodesOf(source, "anyOf"),
            OneOf = NodesOf(source, "oneOf"),
            Not = NodeOf(source, "not"),
            If = condition,
            Then = condition is null ? null : NodeOf(source, "then"),
            Else = condition is null ? null : NodeOf(source, "else"),
        };
        return composition.Parts.Any() ? composition : null;
    }

    private void RefuseLoops(SchemaNode node, HashSet<SchemaNode> cleared)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        if (cleared.Contains(node))
        {
            return;
        }

        if (!_unfinished.Add(node))
        {
            SchemaSource source = _sources[node];
            throw source.Document.Error(source.Value, "The schema refers to itself for the same value, so validation would never end.");
        }

        foreach (SchemaNode part in node.InPlace)
        {
            RefuseLoops(part, cleared);
        }

        _unfinished.Remove(node);
        cleared.Add(node);
    }
}
