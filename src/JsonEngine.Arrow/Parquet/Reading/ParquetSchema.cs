namespace JsonEngine.Arrow;

/// <summary>Finds the columns that a Parquet schema stands for. A map is a list of objects with a key and a value.</summary>
internal static class ParquetSchema
{
    // Levels are kept in bytes.
    private const int MaxDepth = byte.MaxValue;

    public static IReadOnlyList<ParquetNode> Of(IReadOnlyList<SchemaElement> elements)
    {
        int next = 0, leaves = 0;
        var root = Parse(default, depth: 0);
        return next == elements.Count ? [.. root.Children.Select(ColumnOf)] : throw new InvalidDataException("Its schema is malformed.");

        Tree Parse(RowLevel outer, int depth)
        {
            var element = next >= elements.Count ? throw new InvalidDataException("Its schema is cut short.")
                : depth > MaxDepth ? throw new NotSupportedException("Its columns are nested too deep.")
                : elements[next++];
            var level = depth == 0 ? outer : element.Repetition switch
            {
                Repetition.Required => outer,
                Repetition.Optional => outer with { Definition = outer.Definition + 1 },
                _ => new RowLevel(outer.Repetition + 1, outer.Definition + 1),
            };
            List<Tree> children = [];
            while (children.Count < element.ChildCount)
            {
                children.Add(Parse(level, depth + 1));
            }

            var leaf = element.Type is not null && depth > 0
                ? new ParquetLeaf(leaves++, element, level)
                : children.Find(child => child.Leaf is not null)?.Leaf;
            return new Tree(element, level.Definition, leaf, children);
        }
    }

    // A repeated field outside a list is a list by itself, which is present wherever its parent is.
    private static ParquetNode ColumnOf(Tree tree) => tree.IsRepeated ? ListOf(tree, tree.Defined - 1, OneOf(tree)) : OneOf(tree);

    /// <summary>One occurrence of a field, repeated or not.</summary>
    private static ParquetNode OneOf(Tree tree) => tree switch
    {
        { Element.Type: not null } => new(FieldOf(tree.Element), tree.Defined, tree.Leaf, []),
        { Element.Annotation: Annotation.List, Children: [{ IsRepeated: true } items] } =>
            ListOf(tree, tree.Defined, IsWrapper(items, tree.Element.Name) ? OneOf(items.Children[0]) : OneOf(items)),
        { Element.Annotation: Annotation.Map, Children: [{ IsRepeated: true, Children.Count: 1 or 2 } pairs] } =>
            ListOf(tree, tree.Defined, ObjectOf(pairs, pairs.Children.Zip(["key", "value"], Renamed))),
        _ => ObjectOf(tree, tree.Children),
    };

    // Today a list has a repeated group around its element. Before that rule, the repeated field was the element itself.
    private static bool IsWrapper(Tree items, string list) =>
        items.Children is [{ IsRepeated: false }] && items.Element.Name != "array" && items.Element.Name != $"{list}_tuple";

    private static Tree Renamed(Tree tree, string name) => tree with { Element = tree.Element with { Name = name } };

    private static ParquetNode ListOf(Tree tree, int defined, ParquetNode element) =>
        new(ListFields.Of(tree.Element.Name, element.Field), defined, tree.Leaf, [element]);

    private static ParquetNode ObjectOf(Tree tree, IEnumerable<Tree> children)
    {
        List<ParquetNode> nodes = [.. children.Select(ColumnOf)];
        var field = new Field(tree.Element.Name, ColumnType.Object) { Children = nodes.ConvertAll(node => node.Field) };
        return new(field, tree.Defined, tree.Leaf, nodes);
    }

    private static Field FieldOf(SchemaElement element) => new(element.Name, (element.Type, element.Annotation) switch
    {
        (PhysicalType.Boolean, _) => ColumnType.Boolean,
        (PhysicalType.Float or PhysicalType.Double, _) or (_, Annotation.Decimal or Annotation.Float16) => ColumnType.Number,
        (PhysicalType.Int96, _) or (PhysicalType.Int32, Annotation.Date) => ColumnType.Time,
        (PhysicalType.Int64, Annotation.Milliseconds or Annotation.Microseconds or Annotation.Nanoseconds) => ColumnType.Time,
        (PhysicalType.Int32 or PhysicalType.Int64, _) => ColumnType.Integer,
        (_, Annotation.Json) => ColumnType.Json,
        _ => ColumnType.Text,
    })
    {
        IsDate = element is { Type: PhysicalType.Int32, Annotation: Annotation.Date },
        IsAlwaysMissing = element.Annotation == Annotation.AlwaysNull,
    };

    private sealed record Tree(SchemaElement Element, int Defined, ParquetLeaf? Leaf, List<Tree> Children)
    {
        public bool IsRepeated => Element.Repetition is not (Repetition.Required or Repetition.Optional);
    }
}
