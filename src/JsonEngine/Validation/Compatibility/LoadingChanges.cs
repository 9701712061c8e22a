namespace JsonEngine.Validation;

/// <summary>Finds where a value stays valid, but its C# type becomes one that cannot hold it, so that its line no longer loads.</summary>
internal static class LoadingChanges
{
    public static List<BreakingChange> Between(SchemaNode old, SchemaNode changed) =>
        Between(StoredValues.Of([old]), StoredValues.Of([changed]), []);

    private static List<BreakingChange> Between(StoredValues old, StoredValues changed, HashSet<(StoredValues, StoredValues)> seen)
    {
        if (old.Kinds == JsonKinds.None || !seen.Add((old, changed)))
        {
            return [];
        }

        (old, changed) = (WithoutNull(old), WithoutNull(changed));
        List<BreakingChange> changes = [];
        if (TypedFormat(changed) is { } format && TypedFormat(old)?.Text.Replace("guid", "uuid") != format.Text.Replace("guid", "uuid")
            && (old.Kinds & changed.Kinds) != 0 && !IsEnforced(changed, format))
        {
            changes.Add(new(format, $"A value that is no {format.Text} stays valid, but no longer loads."));
        }

        if (UntypedProperties(changed) is { } properties && UntypedProperties(old) is null && (old.Kinds & ~JsonKinds.Object) != 0
            && old.Parts.Any(part => part.Unconstrained != JsonKinds.Any || part.Source.Parent?.Key == "properties"))
        {
            changes.Add(new(properties, "A value that is no object stays valid, but no longer loads."));
        }

        if ((old.Kinds & changed.Kinds & JsonKinds.Object) != 0)
        {
            foreach (string key in changed.Objects.SelectMany(rules => rules.Keys).Intersect(old.NamedKeys))
            {
                changes.AddRange(Between(old.Under(key), changed.Under(key), seen).Select(change => change.Under(key)));
            }

            changes.AddRange(
                Between(old.UnderOtherKeys()[^1].Values, changed.UnderOtherKeys()[^1].Values, seen).Select(change => change.Under("*")));
        }

        if ((old.Kinds & changed.Kinds & JsonKinds.Array) != 0 && changed.Arrays.Any(rules => rules is { Prefix: [], Rest: not null }))
        {
            changes.AddRange(Between(old.At(0), changed.At(0), seen).Select(change => change.Under("*")));
        }

        return changes;
    }

    /// <summary>With the one branch of each "this or null" taken.</summary>
    private static StoredValues WithoutNull(StoredValues values) => values.With(values.Parts
        .SelectMany(part => (SchemaNode[]?[])[part.Composition?.AnyOf, part.Composition?.OneOf])
        .Select(branches => branches?.Where(branch => StoredValues.KindsOf(branch) != JsonKinds.Null).ToList() is [var only] ? only : null))
        .Only(~JsonKinds.Null);

    private static SchemaValue? TypedFormat(StoredValues values) => values.Parts.Any(part => (part.Const ?? part.Enum) is not null)
        ? null
        : values.Parts.Select(part => part.Source["format"]).FirstOrDefault(format =>
            (format?.Text, values.Kinds) is ("date-time" or "date" or "uuid" or "guid", JsonKinds.String));

    private static bool IsEnforced(StoredValues values, SchemaValue format) =>
        values.Strings.Any(rules => rules.Format?.Name == format.Text);

    private static SchemaValue? UntypedProperties(StoredValues values) => (values.Kinds | JsonKinds.Null) == JsonKinds.Any
        ? values.Parts.Select(part => part.Source["properties"]).FirstOrDefault(properties => properties is { Children.Count: > 0 })
        : null;
}
