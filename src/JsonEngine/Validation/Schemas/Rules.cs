namespace JsonEngine.Validation;

/// <summary>A pair of keywords such as <c>minItems</c> and <c>maxItems</c>.</summary>
internal readonly record struct CountRange(int Min, int Max)
{
    public bool IsOpen => Min == 0 && Max == int.MaxValue;
}

internal sealed record StringRules(CountRange Length, SchemaPattern? Pattern, StringFormat? Format);

internal sealed class ArrayRules
{
    /// <summary>The schemas of the first items, by position.</summary>
    public required SchemaNode[] Prefix { get; init; }

    /// <summary>The schema of all items after those.</summary>
    public required SchemaNode? Rest { get; init; }

    public required string RestKeyword { get; init; }

    public required CountRange Count { get; init; }

    public required bool IsUnique { get; init; }

    public required SchemaNode? Contains { get; init; }

    public required CountRange ContainsCount { get; init; }

    /// <summary>Whether <c>unevaluatedItems</c> passes over the items that match <c>contains</c>, as it does from 2020-12 on.</summary>
    public required bool ContainsEvaluates { get; init; }
}

internal sealed class ObjectRules
{
    /// <summary>The required names, then the other declared ones.</summary>
    public required IReadOnlyList<string> Keys { get; init; }

    /// <summary>Finds a key's place among <see cref="Keys"/>.</summary>
    public required NameTable Names { get; init; }

    /// <summary>In the order of <see cref="Names"/>; null for a name that is required but not declared.</summary>
    public required SchemaNode?[] Properties { get; init; }

    public required byte[][] Required { get; init; }

    public required (SchemaPattern Pattern, SchemaNode Schema)[] PatternProperties { get; init; }

    public required SchemaNode? Additional { get; init; }

    public required SchemaNode? PropertyNames { get; init; }

    public required CountRange Count { get; init; }

    public required Dependency[] Dependencies { get; init; }

    public required ValueReference[] References { get; init; }
}

/// <summary>What an object must also have, or match, once it has the property <paramref name="Trigger"/>.</summary>
internal sealed record Dependency(string Keyword, byte[] Trigger, byte[][] Required, SchemaNode? Schema);

/// <summary>An entry of <c>x-references</c>: two pointers in segments, where <c>*</c> stands for every item or property.</summary>
internal sealed record ValueReference(byte[][] From, byte[][] To, string Target);

/// <summary>The keywords that apply other schemas to the same value. A <c>$ref</c> is one more part of <c>allOf</c>.</summary>
internal sealed class Composition
{
    public SchemaNode[] AllOf { get; init; } = [];

    public SchemaNode[] AnyOf { get; init; } = [];

    public SchemaNode[] OneOf { get; init; } = [];

    public SchemaNode? Not { get; init; }

    public SchemaNode? If { get; init; }

    public SchemaNode? Then { get; init; }

    public SchemaNode? Else { get; init; }

    public SchemaNode? UnevaluatedProperties { get; init; }

    public SchemaNode? UnevaluatedItems { get; init; }

    public bool IsEmpty =>
        this is { AllOf: [], AnyOf: [], OneOf: [], Not: null, If: null, UnevaluatedProperties: null, UnevaluatedItems: null };
}
