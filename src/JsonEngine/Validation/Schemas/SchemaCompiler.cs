using System.Runtime.CompilerServices;

namespace JsonEngine.Validation;

/// <summary>Turns a schema, and all that it refers to, into <see cref="SchemaNode"/>s.</summary>
internal sealed partial class SchemaCompiler(SchemaRegistry registry)
{
    private const string HowToAdd = "Nothing is fetched from a network: add that document to a SchemaSet under its URI.";

    private readonly Dictionary<SchemaPlace, SchemaNode> _nodes = [];
    private readonly HashSet<SchemaNode> _unfinished = [];

    /// <exception cref="SchemaException">The schema is broken.</exception>
    public static SchemaNode Compile(SchemaRegistry registry, SchemaValue schema) => new SchemaCompiler(registry).Compile(schema);

    /// <exception cref="SchemaException">The schema is broken.</exception>
    public SchemaNode Compile(SchemaValue schema)
    {
        if (new SchemaChecker(registry, HowToAdd).Check(schema) is [var fault, ..])
        {
            throw fault.ToException();
        }

        try
        {
            return NodeOf(registry.Start(schema));
        }
        catch (InsufficientExecutionStackException)
        {
            throw new SchemaFault(schema, "The schema's chain of references is too long.").ToException();
        }
    }

    /// <summary>The node of a schema that has been checked.</summary>
    public SchemaNode NodeOf(SchemaPlace place)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        if (_nodes.TryGetValue(place, out SchemaNode? node))
        {
            node.IsRecursive |= _unfinished.Contains(node);
            return node;
        }

        _nodes[place] = node = new SchemaNode { Source = place.Schema };
        _unfinished.Add(node);
        Fill(node, new Written(place, registry.AssertionsOf(place.Schema).ToDictionary(keyword => keyword.Key)));
        _unfinished.Remove(node);
        return node;
    }

    private static JsonKinds ConstrainedKinds(SchemaNode node) => node is { Const: null, Enum: null, Composition: null }
        ? (node.Numbers is null ? JsonKinds.None : JsonKinds.Number)
            | (node.Strings is null ? JsonKinds.None : JsonKinds.String)
            | (node.Arrays is null ? JsonKinds.None : JsonKinds.Array)
            | (node.Objects is null ? JsonKinds.None : JsonKinds.Object)
        : JsonKinds.Any;

    private SchemaNode? NodeOf(Written schema, string keyword) => schema[keyword] is { } value ? NodeOf(schema.Place.At(value)) : null;

    private SchemaNode[] NodesOf(Written schema, string keyword) => [.. schema.ChildrenOf(keyword).Select(schema.Place.At).Select(NodeOf)];

    private void Fill(SchemaNode node, Written schema)
    {
        node.Allowed = node.Source.IsFalse ? JsonKinds.None : schema["type"] is { } type ? TypeNames.Parse(type) : JsonKinds.Any;
        node.Const = schema["const"] is { Json: var constant } ? new AllowedValues(constant, [constant]) : null;
        node.Enum = schema["enum"] is { Json: var values } ? new AllowedValues(values, values.Items.ToList()) : null;
        node.Numbers = ReadNumberRules(schema);
        node.Strings = ReadStringRules(schema);
        node.Arrays = ReadArrayRules(schema);
        node.Objects = ReadObjectRules(schema);
        node.Composition = ReadComposition(schema);

        JsonKinds nullable = Keywords.IsNullable(node.Source) ? JsonKinds.Null : JsonKinds.None;
        node.Allowed |= nullable;
        node.Unconstrained = (node.Allowed & ~ConstrainedKinds(node)) | nullable;
    }

    private Composition? ReadComposition(Written schema)
    {
        IEnumerable<SchemaNode> referenced = schema.Keywords.Values
            .Where(keyword => Keywords.FormOf(keyword.Key) == KeywordForm.Reference)
            .Select(reference => NodeOf(registry.Follow(schema.Place, reference)!.Value));
        SchemaNode? condition = NodeOf(schema, "if");
        var composition = new Composition
        {
            AllOf = [.. referenced, .. NodesOf(schema, "allOf")],
            AnyOf = NodesOf(schema, "anyOf"),
            OneOf = NodesOf(schema, "oneOf"),
            Not = NodeOf(schema, "not"),
            If = condition,
            Then = condition is null ? null : NodeOf(schema, "then"),
            Else = condition is null ? null : NodeOf(schema, "else"),
            UnevaluatedProperties = NodeOf(schema, "unevaluatedProperties"),
            UnevaluatedItems = NodeOf(schema, "unevaluatedItems"),
        };
        return composition.IsEmpty ? null : composition;
    }

    /// <summary>The keywords of one schema that apply.</summary>
    private readonly record struct Written(SchemaPlace Place, Dictionary<string, SchemaValue> Keywords)
    {
        public SchemaValue? this[string keyword] => Keywords.TryGetValue(keyword, out SchemaValue? value) ? value : null;

        public bool HasAny(params string[] keywords) => keywords.Any(Keywords.ContainsKey);

        public List<SchemaValue> ChildrenOf(string keyword) => this[keyword]?.Children ?? [];

        public CountRange Range(string minKeyword, string maxKeyword, int defaultMin = 0) =>
            new(Count(minKeyword) ?? defaultMin, Count(maxKeyword) ?? int.MaxValue);

        private int? Count(string keyword) =>
            this[keyword] is { } count ? (int)Math.Min(count.AsInteger ?? int.MaxValue, int.MaxValue) : null;
    }
}
