namespace JsonEngine.Validation;

/// <summary>A schema with an address of its own: a document's root, or a part with an <c>$id</c>.</summary>
internal sealed class SchemaResource(SchemaValue root, string address)
{
    public SchemaValue Root => root;

    /// <summary>What the references within it are relative to.</summary>
    public string Address => address;

    public Dictionary<string, SchemaValue> Anchors { get; } = [];

    /// <summary>Each <c>$dynamicAnchor</c>. A <c>$recursiveAnchor</c> is the one with no name.</summary>
    public Dictionary<string, SchemaValue> DynamicAnchors { get; } = [];
}

/// <summary>What each dynamic anchor stands for on the way to a schema: the first resource to declare a name keeps it.</summary>
internal sealed class DynamicScope
{
    private readonly Dictionary<SchemaResource, DynamicScope> _entered = [];
    private readonly DynamicScope? _outer;
    private readonly SchemaResource? _resource;

    public DynamicScope()
    {
    }

    private DynamicScope(DynamicScope outer, SchemaResource resource) => (_outer, _resource) = (outer, resource);

    public SchemaValue? Find(string anchor) =>
        _outer?.Find(anchor) ?? (_resource is not null && _resource.DynamicAnchors.TryGetValue(anchor, out SchemaValue? own) ? own : null);

    /// <summary>The same way always gives the same instance, and a resource that binds no new name gives this one.</summary>
    public DynamicScope Enter(SchemaResource resource) =>
        resource.DynamicAnchors.Count == 0 || resource.DynamicAnchors.Keys.All(anchor => Find(anchor) is not null) ? this
        : _entered.TryGetValue(resource, out DynamicScope? inner) ? inner
        : _entered[resource] = new(this, resource);
}

/// <summary>
/// A schema, and the way that it was reached. The way is all that <c>$dynamicRef</c> depends on, so every reference is settled
/// before a document is seen.
/// </summary>
internal readonly record struct SchemaPlace(SchemaValue Schema, DynamicScope Scope)
{
    public SchemaPlace At(SchemaValue schema) => new(schema, Scope.Enter(schema.Resource));
}
