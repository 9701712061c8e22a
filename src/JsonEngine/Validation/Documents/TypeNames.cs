namespace JsonEngine.Validation;

/// <summary>The names that <c>type</c> takes, and the phrases that messages use for them.</summary>
internal static class TypeNames
{
    // "number" comes before "integer", which it includes.
    private static readonly (string Name, string Phrase, JsonKinds Kinds)[] Types =
    [
        ("string", "a string", JsonKinds.String),
        ("number", "a number", JsonKinds.Number),
        ("integer", "an integer", JsonKinds.Integer),
        ("boolean", "a boolean", JsonKinds.Boolean),
        ("array", "an array", JsonKinds.Array),
        ("object", "an object", JsonKinds.Object),
        ("null", "null", JsonKinds.Null),
    ];

    public static string All => string.Join(", ", Types.Select(type => type.Name));

    public static JsonKinds Parse(string name) => Array.Find(Types, type => type.Name == name).Kinds;

    /// <summary>The kinds that a <c>type</c> keyword allows.</summary>
    public static JsonKinds Parse(SchemaValue type) =>
        type.Children.Aggregate(Parse(type.Text), (kinds, name) => kinds | Parse(name.Text));

    /// <summary>The fewest names that cover some kinds.</summary>
    public static IEnumerable<string> Of(JsonKinds kinds)
    {
        foreach ((string name, _, JsonKinds covered) in Types)
        {
            if ((kinds & covered) == covered)
            {
                yield return name;
                kinds &= ~covered;
            }
        }
    }

    public static string Describe(JsonKinds kinds) =>
        string.Join(" or ", Of(kinds).Select(name => Array.Find(Types, type => type.Name == name).Phrase));

    public static string Describe(TapeValue value) => value.Kind switch
    {
        JsonKinds.String => $"the string {JsonExcerpt.Of(value)}",
        JsonKinds.Array or JsonKinds.Object => Describe(value.Kind),
        _ => JsonExcerpt.Of(value),
    };
}
