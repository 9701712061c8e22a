using JsonEngine.Validation;

namespace JsonEngine.Generators.Modeling;

/// <summary>A key that an object's schema names.</summary>
/// <param name="Key">The key.</param>
/// <param name="FlatSchema">What applies to its value.</param>
/// <param name="IsRequired">Whether every valid object has it.</param>
internal sealed record ObjectMember(string Key, FlatSchema FlatSchema, bool IsRequired)
{
    /// <summary>Where it is declared, for messages and for <c>x-member-name</c>.</summary>
    public IReadOnlyList<SchemaValue> Declarations { get; init; } = FlatSchema.Schemas;

    /// <summary>Whether only some branches of a choice describe it, and another lets it hold anything.</summary>
    public bool IsOfSomeCases { get; init; }
}

/// <summary>The keys that an object's schema names, and what applies to all others: null when it allows none.</summary>
internal sealed record ObjectMembers(IReadOnlyList<ObjectMember> Named, FlatSchema? Additional)
{
    public static IEnumerable<string> RequiredOf(FlatSchema flat) =>
        flat.All("required").SelectMany(names => names.Children, (_, name) => name.Text);

    public static IEnumerable<string> KeysOf(FlatSchema flat) =>
        flat.All("properties").SelectMany(all => all.Children, (_, property) => property.Key).Concat(RequiredOf(flat)).Distinct();

    public static List<SchemaValue> DeclarationsOf(FlatSchema flat, string key) =>
        [.. flat.All("properties").Select(all => all[key]).OfType<SchemaValue>()];

    /// <summary>zod lists a record's keys under <c>required</c> alone, and gives their type as <c>additionalProperties</c>.</summary>
    public static FlatSchema PropertySchema(FlatSchema flat, string key) => DeclarationsOf(flat, key) is var declared
        && declared.Count == 0 && flat.IsRich && !flat.Has("patternProperties") && RequiredOf(flat).Contains(key)
            ? flat.Of(flat.All("additionalProperties"))
            : flat.Of(declared);

    public static FlatSchema? AdditionalSchema(FlatSchema flat)
    {
        if (flat.Alternatives.Count > 0)
        {
            return flat.Either(flat.Alternatives.Select(AdditionalSchema).OfType<FlatSchema>()) is { Types: not JsonKinds.None } any
                ? any
                : null;
        }

        var additional = flat.Of(flat.All("additionalProperties"));
        var patterns = flat.All("patternProperties").SelectMany(all => all.Children).ToList();
        return (patterns.Count, additional.Types) switch
        {
            (0, JsonKinds.None) => null,
            (0, _) when additional.Schemas.Count == 0 && IsClosedByUnevaluated(flat) => null,
            (0, _) => additional,
            (1, JsonKinds.None) => flat.Of(patterns),
            _ => flat.Of([]),
        };
    }

    /// <summary>The keys that the schema itself names, whatever its choices.</summary>
    public static ObjectMembers Of(FlatSchema flat)
    {
        HashSet<string> required = [.. RequiredOf(flat)];
        return new(
            [.. KeysOf(flat).Select(key => new ObjectMember(key, PropertySchema(flat, key), required.Contains(key))
            {
                Declarations = DeclarationsOf(flat, key),
            })],
            AdditionalSchema(flat));
    }

    /// <summary>With the keys of every branch of a choice that has no tag: required where all branches require them.</summary>
    public static ObjectMembers Merge(FlatSchema flat)
    {
        var own = Of(flat);
        if (flat.ObjectCases() is not { } flats)
        {
            return own;
        }

        var cases = flats.ConvertAll(Of);
        var named = cases.SelectMany(@case => @case.Named).GroupBy(member => member.Key, (key, members) =>
        {
            if (own.Named.FirstOrDefault(member => member.Key == key) is { FlatSchema.IsFree: false } common)
            {
                return common with { IsRequired = members.Count(member => member.IsRequired) == cases.Count };
            }

            var described = members.Where(member => member.FlatSchema.Schemas.Count > 0).ToList();
            var all = flat.Either(described.Select(member => member.FlatSchema));
            bool isLeftOpen = cases.Exists(@case => @case.Additional is not null && !@case.Named.Any(described.Contains));
            return new ObjectMember(
                key, described.Count == 0 ? flat.Of([]) : all, members.Count(member => member.IsRequired) == cases.Count && !isLeftOpen)
            {
                Declarations = [.. described.SelectMany(member => member.Declarations)],
                IsOfSomeCases = isLeftOpen,
            };
        });

        // Under the first mapping a root keeps the AdditionalProperties that it had, even if every branch is closed.
        bool isOpen = cases.Exists(@case => @case.Additional is not null) || (!flat.IsRich && own.Additional is not null);
        return new([.. named], isOpen ? flat.Of([]) : null);
    }

    private static bool IsClosedByUnevaluated(FlatSchema flat) => flat.All("unevaluatedProperties").Any(rest => rest.IsFalse)
        && !flat.Assertions.Any(keyword => Keywords.AppliesInPlace(keyword.Key) || Keywords.FormOf(keyword.Key) == KeywordForm.Reference);
}
