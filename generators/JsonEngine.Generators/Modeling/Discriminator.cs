using JsonEngine.Validation;

namespace JsonEngine.Generators.Modeling;

/// <summary>One alternative of a union.</summary>
/// <param name="FlatSchema">What applies to it.</param>
/// <param name="Tags">The strings that say it is meant. The catch-all case has none.</param>
internal sealed record UnionCase(FlatSchema FlatSchema, IReadOnlyList<string> Tags)
{
    /// <summary>Whether it is valid with any other tag too.</summary>
    public bool TakesAnyTag { get; init; }

    /// <summary>Whether it adds nothing to its base class, and so has no schema of its own to be named after.</summary>
    public bool IsBare { get; init; }
}

/// <summary>A choice among objects that the string under one key tells apart.</summary>
internal sealed record Discriminator(string Key, IReadOnlyList<UnionCase> Cases)
{
    /// <summary>Unions of the same definitions are one type, wherever they are written.</summary>
    public string Identity => $"union of {string.Join(" or ", Cases.Select(@case => @case.FlatSchema.Identity))}";

    public static Discriminator? Find(FlatSchema flat) => ByConstants(flat) ?? (!flat.IsRich ? null
        : flat.ObjectCases() is { } cases ? ByValues(flat, cases) ?? ByMapping(flat, cases)
        : BySubclasses(flat));

    /// <summary>
    /// The <c>discriminator</c> of a base class: OpenAPI and NJsonSchema list its subclasses there, with no <c>oneOf</c>.
    /// </summary>
    public static SchemaValue? OfBaseClass(FlatSchema flat) => flat.Choice is not null
        ? null
        : flat.Origins.Select(origin => origin["discriminator"])
            .FirstOrDefault(found => found?["propertyName"]?.AsString is not null && found["mapping"] is { Children.Count: > 0 });

    /// <summary>Each branch has a constant of its own.</summary>
    private static Discriminator? ByConstants(FlatSchema flat)
    {
        if (flat.Choice is not { } choice || flat.Branches(choice) is not { Count: > 1 } branches
            || !branches.TrueForAll(branch => flat.Of([branch]).IsObject))
        {
            return null;
        }

        var cases = branches.ConvertAll(branch => flat.Taking(choice, branch));
        return ObjectMembers.KeysOf(cases[0]).Select(key => Tagged(key, cases))
            .FirstOrDefault(union => union is not null && union.Cases.All(@case => @case.Tags.Count == 1));
    }

    /// <summary>A branch may have several values, and one may catch all the rest.</summary>
    private static Discriminator? ByValues(FlatSchema flat, List<FlatSchema> cases)
    {
        var keys = flat.Annotation("discriminator")?["propertyName"]?.AsString is { } named
            ? [named]
            : cases.Take(2).SelectMany(ObjectMembers.KeysOf);
        return keys.Distinct().Select(key => Tagged(key, cases)).OfType<Discriminator>()
            .Where(union => union.Cases.Count(@case => @case.TakesAnyTag) <= 1)
            .Where(union => union.Cases.Where(@case => !@case.TakesAnyTag).ToList() is { Count: > 1 } or [{ Tags.Count: 1 }])
            .OrderBy(union => union.Cases.Count(@case => @case.TakesAnyTag))
            .FirstOrDefault();
    }

    /// <summary>OpenAPI leaves the tag a plain string. Its values are in <c>mapping</c>, or else are the definitions' names.</summary>
    private static Discriminator? ByMapping(FlatSchema flat, List<FlatSchema> cases)
    {
        var discriminator = flat.Annotation("discriminator");
        if (discriminator?["propertyName"]?.AsString is not { } key || !cases.TrueForAll(@case => HasTextUnder(key, @case)))
        {
            return null;
        }

        var mapping = Mapping(flat, discriminator);
        List<string> TagsOf(FlatSchema @case) =>
            mapping.Where(entry => @case.Includes(entry.Key) && cases.Count(other => other.Includes(entry.Key)) == 1)
            .SelectMany(tags => tags).ToList() is { Count: > 0 } mapped
                ? mapped
                : [.. @case.Origins.Where(origin => origin.Parent?.Key is "definitions" or "$defs" or "schemas").Take(1)
                    .Select(origin => origin.Key)];

        var union = new Discriminator(key, cases.ConvertAll(@case => new UnionCase(@case, TagsOf(@case)) { TakesAnyTag = true }));
        return union.Cases.All(@case => @case.Tags.Count > 0) && union.HasDistinctTags() ? union : null;
    }

    private static Discriminator? BySubclasses(FlatSchema flat)
    {
        if (OfBaseClass(flat) is not { } discriminator || !HasTextUnder(discriminator["propertyName"]!.Text, flat))
        {
            return null;
        }

        // The base class is the catch-all: by the letter of the schema, any tag is valid.
        var self = flat.Of([discriminator.Parent!]);
        var subclasses = Mapping(flat, discriminator)
            .Select(tags => new UnionCase(flat.Of([tags.Key]), [.. tags]))
            .Where(@case => @case.FlatSchema.Includes(discriminator.Parent!) && @case.FlatSchema.Choice is null)
            .Select(@case => @case with { IsBare = @case.FlatSchema.Identity == self.Identity })
            .ToList();
        return subclasses.Count == 0
            ? null
            : new(discriminator["propertyName"]!.Text, [.. subclasses, new(self, []) { TakesAnyTag = true, IsBare = true }]);
    }

    private static bool HasTextUnder(string key, FlatSchema flat) =>
        (ObjectMembers.PropertySchema(flat, key).Types & ~JsonKinds.Null) == JsonKinds.String;

    private static ILookup<SchemaValue, string> Mapping(FlatSchema flat, SchemaValue discriminator) =>
        (discriminator["mapping"]?.Children ?? [])
        .Select(entry => (Tag: entry.Key, Target: flat.Follow(entry)))
        .Where(entry => entry.Target is not null)
        .ToLookup(entry => entry.Target!, entry => entry.Tag);

    /// <summary>The union by a key, unless a value under it is no string, or belongs to two cases.</summary>
    private static Discriminator? Tagged(string key, List<FlatSchema> cases)
    {
        List<UnionCase> tagged = [];
        foreach (var @case in cases)
        {
            var values = ObjectMembers.PropertySchema(@case, key).Values;
            if (values is not null && (values.Count == 0 || values.Any(value => value.Kind != JsonKinds.String)))
            {
                return null;
            }

            tagged.Add(new(@case, [.. values?.Select(value => value.Text) ?? []]) { TakesAnyTag = values is null });
        }

        return new Discriminator(key, tagged) is var union && union.HasDistinctTags() ? union : null;
    }

    private bool HasDistinctTags() => Cases.SelectMany(@case => @case.Tags).GroupBy(tag => tag).All(same => same.Count() == 1);
}
