using JsonEngine.Validation;

namespace JsonEngine.Generators.Modeling;

// A key that several branches of a choice describe has a flat schema that no one schema spells: any of theirs.
internal sealed partial class FlatSchema
{
    // Choices under allOf multiply.
    private const int MaxCases = 1024;

    /// <summary>
    /// For a schema that <see cref="Either"/> made, those of which a value has one. It then has no assertions of its own.
    /// </summary>
    public IReadOnlyList<FlatSchema> Alternatives { get; private init; } = [];

    /// <summary>The first <c>oneOf</c> or <c>anyOf</c>.</summary>
    public SchemaValue? Choice => _assertions.Find(keyword => keyword.Key is "oneOf" or "anyOf");

    public string? Format => Alternatives.Count == 0
        ? All("format").FirstOrDefault()?.Text
        : Alternatives.Select(alternative => alternative.Format).Distinct().ToList() is [var common] ? common : null;

    /// <summary>What applies to the items of an array that is no tuple.</summary>
    public FlatSchema Items => Alternatives.Count == 0 ? Of(All("items")) : Either(Alternatives.Select(alternative => alternative.Items));

    /// <summary>Whether a schema is of objects alone. Many schemas list properties and leave <c>type</c> out.</summary>
    public bool IsObject => Alternatives.Count > 0
        ? Alternatives.All(alternative => alternative.IsObject)
        : (Types & ~JsonKinds.Null) == JsonKinds.Object
            || (Types == JsonKinds.Any
                && (Has("properties") || (IsRich ? ObjectCases() is not null : Discriminator.Find(this) is not null)));

    /// <summary>The schema of a value that has any of several.</summary>
    public FlatSchema Either(IEnumerable<FlatSchema> flats)
    {
        var all = flats.ToList();
        var types = all.Aggregate(JsonKinds.None, (sum, flat) => sum | flat.Types);
        var distinct = all.SelectMany(flat => flat.Alternatives.Count > 0 ? flat.Alternatives : [flat])
            .Where(flat => (flat.Types & ~JsonKinds.Null) != JsonKinds.None)
            .GroupBy(flat => (flat.Identity, flat.Types & ~JsonKinds.Null), (_, same) => same.First())
            .ToList();
        return distinct is [{ Schemas.Count: > 0 } only]
            ? new(only.Schemas, _project) { Types = types }
            : new([], _project) { Types = types, Alternatives = distinct };
    }

    /// <summary>
    /// What remains when every choice is made, in each way; null unless there are several ways, and each gives an object.
    /// </summary>
    public List<FlatSchema>? ObjectCases()
    {
        List<FlatSchema> cases = [];
        int budget = MaxCases;
        void Expand(FlatSchema flat)
        {
            var ways = flat.Choice is { } choice
                ? flat.Branches(choice).ConvertAll(branch => flat.Taking(choice, branch))
                : flat.Alternatives;
            if (ways.Count == 0 || (budget -= ways.Count) < 0)
            {
                cases.Add(flat);
                return;
            }

            foreach (var way in ways.Where(way => (way.Types & ~JsonKinds.Null) != JsonKinds.None))
            {
                Expand(way);
            }
        }

        Expand(this);
        return cases.Count > 1 && cases.TrueForAll(IsPlainObject) ? cases : null;

        static bool IsPlainObject(FlatSchema flat) =>
            (flat.Types & ~JsonKinds.Null) == JsonKinds.Object || (flat.Types == JsonKinds.Any && flat.Has("properties"));
    }
}
