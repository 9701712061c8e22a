using JsonEngine.Input;

namespace JsonEngine.Loading;

/// <summary>Words the warning for a column that became text because no other type holds all its values.</summary>
internal static class MixedColumns
{
    private static readonly (ValueKinds Kinds, string Name)[] Names =
    [
        (ValueKinds.Numbers, "numbers"), (ValueKinds.Boolean, "booleans"), (ValueKinds.Strings, "text"),
        (ValueKinds.Object, "objects"), (ValueKinds.List, "arrays"),
    ];

    /// <summary>The warnings for one column and, if it is a list, for its elements.</summary>
    public static IEnumerable<string> Warnings(string path, Shape shape) =>
        shape.IsMixed ? [$"Column {Excerpt.Quote(path)} holds {Describe(shape.Kinds)}, so it is read as text."]
        : shape.Type == ColumnType.List ? WarningsWithin($"{path}[]", shape.Element!)
        : [];

    private static IEnumerable<string> WarningsWithin(string path, Shape shape) =>
        shape.Type == ColumnType.Object
            ? shape.Members.SelectMany(member => WarningsWithin($"{path}.{member.Key}", member.Value))
            : Warnings(path, shape);

    private static string Describe(ValueKinds kinds) =>
        (kinds & ~ValueKinds.Numbers) != 0
            ? $"mixed kinds ({string.Join(", ", Names.Where(name => (kinds & name.Kinds) != 0).Select(name => name.Name))})"
            : (kinds & ValueKinds.HugeInteger) != 0 ? "integers of more than 64 bits" : "both fractions and integers beyond 2^53";
}
