using JsonEngine.Columns;

namespace JsonEngine.Arrow;

/// <summary>
/// Makes a segment of one row group. Parquet stores only leaves: where an object is present and how long a list is
/// are told by the levels of any leaf below it.
/// </summary>
internal sealed class RowGroupDecoder(Func<ParquetLeaf, LeafEntries> read)
{
    // Columns are decoded in the order of their leaves, so only the last leaf is ever asked for again.
    private LeafEntries? _last;

    public Segment Decode(TableSchema schema, IReadOnlyList<ParquetNode> nodes, int rows, IReadOnlySet<int> columns)
    {
        try
        {
            return new Segment(rows, Decode(schema, nodes, default, rows, columns));
        }
        finally
        {
            _last?.Dispose();
        }
    }

    private Chunk?[] Decode(TableSchema schema, IReadOnlyList<ParquetNode> nodes, RowLevel level, int rows, IReadOnlySet<int>? columns)
    {
        var chunks = new Chunk?[schema.Columns.Count];
        Fill(null, nodes);
        return chunks;

        void Fill(ColumnInfo? parent, IReadOnlyList<ParquetNode> children)
        {
            foreach (var (column, node) in schema.ChildrenOf(parent).Zip(children))
            {
                if (columns?.Contains(column.Index) != false)
                {
                    chunks[column.Index] = node.Leaf is null ? new NullChunk(rows) : Decode(column, node, level, rows);
                }

                if (column.Type == ColumnType.Object)
                {
                    Fill(column, node.Children);
                }
            }
        }
    }

    private Chunk Decode(ColumnInfo column, ParquetNode node, RowLevel level, int rows)
    {
        var entries = EntriesOf(node);
        var validity = entries.Validity(level, node.Defined, rows);
        return column.Type switch
        {
            ColumnType.Object => new ObjectChunk(rows, validity),
            ColumnType.List => List(column, node, level, rows, validity),
            _ when entries.Values.Count == 0 => new NullChunk(rows),
            ColumnType.Text => ParquetTexts.Decode(column, entries, rows, validity),
            ColumnType.Json => JsonValues.Parse(column, ParquetTexts.Decode(column, entries, rows, validity)),
            _ => ParquetNumbers.Decode(column, entries, rows, validity),
        };
    }

    private ListChunk List(ColumnInfo column, ParquetNode list, RowLevel level, int rows, ReadOnlyMemory<ulong> validity)
    {
        var (element, inner) = (list.Children[0], new RowLevel(level.Repetition + 1, list.Defined + 1));
        int[] offsets = EntriesOf(list).Offsets(level, inner, rows);
        int count = offsets[^1];
        bool areObjects = element.Field.Type == ColumnType.Object;
        var present = areObjects ? EntriesOf(list).Validity(inner, element.Defined, count) : default;
        var chunks = Decode(column.Elements!, areObjects ? element.Children : [element], inner, count, null);
        return new ListChunk(offsets, new Segment(count, chunks) { Validity = present }, validity);
    }

    private LeafEntries EntriesOf(ParquetNode node)
    {
        if (_last is null || _last.Leaf.Index != node.Leaf!.Index)
        {
            _last?.Dispose();
            _last = null;
            _last = read(node.Leaf!);
        }

        return _last;
    }
}
