namespace JsonEngine.Validation;

internal sealed partial class SchemaComparison
{
    /// <summary>The text of the parts of a schema that evaluate a member for some values only.</summary>
    private static List<string> ConditionsOf(SchemaNode schema) =>
    [
        .. StoredValues.InPlace(schema).Except(StoredValues.Flatten(schema))
            .Concat(StoredValues.Flatten(schema).Select(part => part.Arrays?.Contains).OfType<SchemaNode>())
            .Select(part => JsonPrinter.Print(part.Source)),
    ];

    private SchemaNode? UnevaluatedItems(StoredValues old, SchemaNode schema, int position) => Unevaluated(
        old,
        schema,
        node => node.Composition?.UnevaluatedItems,
        node => node.Arrays is { } rules && (rules.Rest is not null || position < rules.Prefix.Length));

    private SchemaNode? UnevaluatedProperties(StoredValues old, SchemaNode schema, string? key) => Unevaluated(
        old,
        schema,
        node => node.Composition?.UnevaluatedProperties,
        node => node.Objects is { } rules && (key is null ? rules.Additional is not null : StoredValues.SchemasOf(rules, key).Count > 0));

    /// <summary>What a member may fall to. Null when it is always evaluated, or under the very conditions that it was before.</summary>
    private SchemaNode? Unevaluated(
        StoredValues old, SchemaNode schema, Func<SchemaNode, SchemaNode?> restOf, Func<SchemaNode, bool> evaluates)
    {
        bool AlwaysEvaluates(SchemaNode node) =>
            StoredValues.Flatten(node).Any(part => evaluates(part) || (part != node && restOf(part) is not null));

        if (restOf(schema) is not { } rest || AlwaysEvaluates(schema))
        {
            return null;
        }

        List<string> conditions = ConditionsOf(schema);
        bool isAsBefore = conditions.Count > 0 && old.Parts.Any(part =>
            restOf(part) is { } before && !AlwaysEvaluates(part) && ConditionsOf(part).SequenceEqual(conditions) && Covers(rest, before));
        return isAsBefore ? null : rest;
    }
}
