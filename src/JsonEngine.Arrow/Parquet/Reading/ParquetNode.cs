namespace JsonEngine.Arrow;

/// <summary>
/// Which entries of a leaf start a row of a table or of a list's elements: those repeated no deeper, and defined no less.
/// </summary>
internal readonly record struct RowLevel(int Repetition, int Definition);

/// <summary>A column that holds values, by its place among those of a row group.</summary>
/// <param name="Index">Its place.</param>
/// <param name="Element">Its type.</param>
/// <param name="Deepest">The greatest levels that its entries can have. One that is defined so far has a value.</param>
internal sealed record ParquetLeaf(int Index, SchemaElement Element, RowLevel Deepest);

/// <summary>A column of a Parquet schema as we see it: a value, an object or a list, whichever way the writer spelt that.</summary>
/// <param name="Field">The column that it stands for.</param>
/// <param name="Defined">The definition level from which it is present.</param>
/// <param name="Leaf">Itself or the first leaf below it, whose levels tell where it is present. Null for a group of nothing.</param>
/// <param name="Children">An object's fields, or a list's one element.</param>
internal sealed record ParquetNode(Field Field, int Defined, ParquetLeaf? Leaf, IReadOnlyList<ParquetNode> Children);
