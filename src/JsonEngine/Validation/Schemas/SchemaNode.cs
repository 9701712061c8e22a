namespace JsonEngine.Validation;

/// <summary>A compiled schema. Keywords are grouped by the kind of value that they apply to; a group with none is null.</summary>
/// <remarks>Settable because schemas refer to each other in cycles. Nothing changes once the compiler has returned.</remarks>
internal sealed class SchemaNode
{
    /// <summary>The schema as it is written.</summary>
    public required SchemaValue Source { get; init; }

    /// <summary>The kinds that <c>type</c> allows; none for the schema <c>false</c>.</summary>
    public JsonKinds Allowed { get; set; } = JsonKinds.Any;

    /// <summary>The allowed kinds that no other keyword applies to. Most values are accepted on this alone.</summary>
    public JsonKinds Unconstrained { get; set; }

    /// <summary>Whether the schema is reached again from inside itself.</summary>
    public bool IsRecursive { get; set; }

    public NumberRules? Numbers { get; set; }

    public StringRules? Strings { get; set; }

    public ArrayRules? Arrays { get; set; }

    public ObjectRules? Objects { get; set; }

    public AllowedValues? Const { get; set; }

    public AllowedValues? Enum { get; set; }

    public Composition? Composition { get; set; }
}
