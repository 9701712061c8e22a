using JsonEngine.Validation;

namespace JsonEngine.Generators.Modeling;

/// <summary>A key that an object's schema names.</summary>
/// <param name="Key">The key.</param>
/// <param name="Shape">What applies to its value.</param>
/// <param name="IsRequired">Whether every valid object has it.</param>
internal sealed record ObjectMember(string Key, Shape Shape, bool IsRequired)
{
    /// <summary>Where it is declared, for messages and for <c>x-member-name</c>.</summary>
    public IReadOnlyList<SchemaValue> Declarations { get; init; } = Shape.Schemas;

    /// <summary>Whether only some branches of a choice describe it, and another lets it hold anything.</summary>
    public bool IsOfSomeCases { get; init; }
}

/// <summary>The keys that an object's schema names, and what applies to all others: null when it allows none.</summary>
internal sealed record ObjectMembers(IReadOnlyList<ObjectMember> Named, Shape? Additional)
{
    public static IEnumerable<string> RequiredOf(Shape shape) =>
        shape.All("required").SelectMany(names => names.Children, (_, name) => name.Text);

    public static IEnumerable<string> KeysOf(Shape shape) =>
        shape.All("properties").SelectMany(all => all.Children, (_, property) => property.Key).Concat(RequiredOf(shape)).Distinct();

    public static List<SchemaValue> DeclarationsOf(Shape shape, string key) =>
        [.. shape.All("properties").Select(all => all[key]).OfType<SchemaValue>()];

    /// <summary>zod lists a record's keys under <c>required</c> alone, and gives their type as <c>additionalProperties</c>.</summary>
    public static Shape PropertyShape(Shape shape, string key) => DeclarationsOf(shape, key) is var declared
        && declared.Count == 0 && shape.IsRich && !shape.Has("patternProperties") && RequiredOf(shape).Contains(key)
            ? shape.Of(shape.All("additionalProperties"))
            : shape.Of(declared);

    public static Shape? AdditionalShape(Shape shape)
    {
        if (shape.Alternatives.Count > 0)
        {
            return shape.Either(shape.Alternatives.Select(AdditionalShape).OfType<Shape>()) is { Types: not JsonKinds.None } any
                ? any
                : null;
        }

        var additional = shape.Of(shape.All("additionalProperties"));
        var patterns = shape.All("patternProperties").SelectMany(all => all.Children).ToList();
        return (patterns.Count, additional.Types) switch
        {
            (0, JsonKinds.None) => null,
            (0, _) when additional.Schemas.Count == 0 && IsClosedByUnevaluated(shape) => null,
            (0, _) => additional,
            (1, JsonKinds.None) => shape.Of(patterns),
            _ => shape.Of([]),
        };
    }

    /// <summary>The keys that the shape itself names, whatever its choices.</summary>
    public static ObjectMembers Of(Shape shape)
    {
        HashSet<string> required = [.. RequiredOf(shape)];
        return new(
            [.. KeysOf(shape).Select(key => new ObjectMember(key, PropertyShape(shape, key), required.Contains(key))
            {
                Declarations = DeclarationsOf(shape, key),
            })],
            AdditionalShape(shape));
    }

    /// <summary>With the keys of every branch of a choice that has no tag: required where all branches require them.</summary>
    public static ObjectMembers Merge(Shape shape)
    {
        var own = Of(shape);
        if (shape.ObjectCases() is not { } shapes)
        {
            return own;
        }

        var cases = shapes.ConvertAll(Of);
        var named = cases.SelectMany(@case => @case.Named).GroupBy(member => member.Key, (key, members) =>
        {
            if (own.Named.FirstOrDefault(member => member.Key == key) is { Shape.IsFree: false } common)
            {
                return common with { IsRequired = members.Count(member => member.IsRequired) == cases.Count };
            }

            var described = members.Where(member => member.Shape.Schemas.Count > 0).ToList();
            var all = shape.Either(described.Select(member => member.Shape));
            bool isLeftOpen = cases.Exists(@case => @case.Additional is not null && !@case.Named.Any(described.Contains));
            return new ObjectMember(
                key, described.Count == 0 ? shape.Of([]) : all, members.Count(member => member.IsRequired) == cases.Count && !isLeftOpen)
            {
                Declarations = [.. described.SelectMany(member => member.Declarations)],
                IsOfSomeCases = isLeftOpen,
            };
        });

        // Under the first mapping a root keeps the AdditionalProperties that it had, even if every branch is closed.
        bool isOpen = cases.Exists(@case => @case.Additional is not null) || (!shape.IsRich && own.Additional is not null);
        return new([.. named], isOpen ? shape.Of([]) : null);
    }

    private static bool IsClosedByUnevaluated(Shape shape) => shape.All("unevaluatedProperties").Any(rest => rest.IsFalse)
        && !shape.Assertions.Any(keyword => Keywords.AppliesInPlace(keyword.Key) || Keywords.FormOf(keyword.Key) == KeywordForm.Reference);
}
