namespace JsonEngine.Generators.Modeling;

/// <summary>A choice among objects that each have a constant string of their own under one key.</summary>
internal sealed record Discriminator(string Key, IReadOnlyList<(string Tag, Shape Shape)> Cases)
{
    /// <summary>Unions of the same definitions are one type, wherever they are written.</summary>
    public string Identity => $"union of {string.Join(" or ", Cases.Select(@case => @case.Shape.Identity))}";

    public static Discriminator? Find(Shape shape)
    {
        if (shape.Assertions.FirstOrDefault(keyword => keyword.Key is "oneOf" or "anyOf") is not { } choice
            || shape.Branches(choice).Count < 2)
        {
            return null;
        }

        var branches = shape.Branches(choice);
        if (!branches.TrueForAll(branch => ValueBuilder.IsObject(shape.Of([branch]))))
        {
            return null;
        }

        var cases = branches.ConvertAll(branch => shape.Taking(choice, branch));
        foreach (string key in RecordBuilder.KeysOf(cases[0]))
        {
            var tags = cases.ConvertAll(@case => RecordBuilder.PropertyShape(@case, key).Values is [{ AsString: { } tag }] ? tag : null);
            if (!tags.Contains(null) && tags.Distinct().Count() == tags.Count)
            {
                return new(key, [.. tags.Zip(cases, (tag, @case) => (tag!, @case))]);
            }
        }

        return null;
    }
}
