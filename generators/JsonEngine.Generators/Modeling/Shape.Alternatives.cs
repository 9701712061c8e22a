using JsonEngine.Validation;

namespace JsonEngine.Generators.Modeling;

// A key that several branches of a choice describe has a shape that no one schema spells: any of theirs.
internal sealed partial class Shape
{
    // Choices under allOf multiply.
    private const int MaxCases = 1024;

    /// <summary>For a shape that <see cref="Either"/> made, those of which a value has one. It then has no assertions of its own.</summary>
    public IReadOnlyList<Shape> Alternatives { get; private init; } = [];

    /// <summary>The first <c>oneOf</c> or <c>anyOf</c>.</summary>
    public SchemaValue? Choice => _assertions.Find(keyword => keyword.Key is "oneOf" or "anyOf");

    public string? Format => Alternatives.Count == 0
        ? All("format").FirstOrDefault()?.Text
        : Alternatives.Select(alternative => alternative.Format).Distinct().ToList() is [var common] ? common : null;

    /// <summary>What applies to the items of an array that is no tuple.</summary>
    public Shape Items => Alternatives.Count == 0 ? Of(All("items")) : Either(Alternatives.Select(alternative => alternative.Items));

    /// <summary>Whether a shape is of objects alone. Many schemas list properties and leave <c>type</c> out.</summary>
    public bool IsObject => Alternatives.Count > 0
        ? Alternatives.All(alternative => alternative.IsObject)
        : (Types & ~JsonKinds.Null) == JsonKinds.Object
            || (Types == JsonKinds.Any
                && (Has("properties") || (IsRich ? ObjectCases() is not null : Discriminator.Find(this) is not null)));

    /// <summary>The shape of a value that has any of several.</summary>
    public Shape Either(IEnumerable<Shape> shapes)
    {
        var all = shapes.ToList();
        var types = all.Aggregate(JsonKinds.None, (sum, shape) => sum | shape.Types);
        var distinct = all.SelectMany(shape => shape.Alternatives.Count > 0 ? shape.Alternatives : [shape])
            .Where(shape => (shape.Types & ~JsonKinds.Null) != JsonKinds.None)
            .GroupBy(shape => (shape.Identity, shape.Types & ~JsonKinds.Null), (_, same) => same.First())
            .ToList();
        return distinct is [{ Schemas.Count: > 0 } only]
            ? new(only.Schemas, _project) { Types = types }
            : new([], _project) { Types = types, Alternatives = distinct };
    }

    /// <summary>
    /// What remains when every choice is made, in each way; null unless there are several ways, and each gives an object.
    /// </summary>
    public List<Shape>? ObjectCases()
    {
        List<Shape> cases = [];
        int budget = MaxCases;
        void Expand(Shape shape)
        {
            var ways = shape.Choice is { } choice
                ? shape.Branches(choice).ConvertAll(branch => shape.Taking(choice, branch))
                : shape.Alternatives;
            if (ways.Count == 0 || (budget -= ways.Count) < 0)
            {
                cases.Add(shape);
                return;
            }

            foreach (var way in ways.Where(way => (way.Types & ~JsonKinds.Null) != JsonKinds.None))
            {
                Expand(way);
            }
        }

        Expand(this);
        return cases.Count > 1 && cases.TrueForAll(IsPlainObject) ? cases : null;

        static bool IsPlainObject(Shape shape) =>
            (shape.Types & ~JsonKinds.Null) == JsonKinds.Object || (shape.Types == JsonKinds.Any && shape.Has("properties"));
    }
}
