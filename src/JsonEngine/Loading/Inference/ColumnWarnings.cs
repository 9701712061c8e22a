using JsonEngine.Columns;
using JsonEngine.Input;

namespace JsonEngine.Loading;

/// <summary>Words the warnings for inferred columns that may not be what the user expects.</summary>
internal static class ColumnWarnings
{
    private static readonly (ValueKinds Kinds, string Name)[] Names =
    [
        (ValueKinds.Numbers, "numbers"), (ValueKinds.Boolean, "booleans"), (ValueKinds.Strings, "text"),
        (ValueKinds.Object, "objects"), (ValueKinds.List, "arrays"),
    ];

    /// <summary>For keys that differ only in case or convention, since a query on one misses the rows of the other.</summary>
    public static IEnumerable<string> OnLookalikes(TableSchema schema, Func<ColumnInfo, bool> matters) =>
        from column in schema.Columns
        where !column.Field.Name.StartsWith('_')
        group column by $"{column.Parent?.Index}.{KeyNames.Fold(column.Field.Name)}" into alike
        where alike.Count() > 1 && alike.Any(matters)
        let names = string.Join(" and ", alike.Take(3).Select(column => Excerpt.Quote(column.Path)))
        select $"The keys {names} differ only in spelling, and are read as separate columns.";

    /// <summary>For a column, or a list's elements, that became text because no other type holds all its values.</summary>
    public static IEnumerable<string> OnMixedKinds(string path, Shape shape) =>
        shape.IsMixed ? [$"Column {Excerpt.Quote(path)} holds {Describe(shape.Kinds)}, so it is read as text."]
        : shape.IsMap ? [$"Column {Excerpt.Quote(path)} has too many different keys for a column each, so it is read as JSON."]
        : shape.Type == ColumnType.List ? OnMixedKindsWithin($"{path}[]", shape.Element!)
        : [];

    private static IEnumerable<string> OnMixedKindsWithin(string path, Shape shape) =>
        shape.Type == ColumnType.Object
            ? shape.Members.SelectMany(member => OnMixedKindsWithin($"{path}.{member.Key}", member.Value))
            : OnMixedKinds(path, shape);

    private static string Describe(ValueKinds kinds) =>
        (kinds & ~ValueKinds.Numbers) != 0
            ? $"mixed kinds ({string.Join(", ", Names.Where(name => (kinds & name.Kinds) != 0).Select(name => name.Name))})"
            : (kinds & ValueKinds.HugeInteger) != 0 ? "integers of more than 64 bits" : "both fractions and integers beyond 2^53";
}
