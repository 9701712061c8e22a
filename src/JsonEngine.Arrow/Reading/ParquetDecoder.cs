using JsonEngine.Columns;
using Parquet;
using Parquet.Schema;
using ParquetField = Parquet.Schema.Field;

namespace JsonEngine.Arrow;

/// <summary>
/// Makes a segment of one row group. Parquet stores only leaves: where an object is present and how long a list is
/// are told by the levels of any leaf below it.
/// </summary>
internal sealed class ParquetDecoder(ParquetCursor cursor, ParquetRowGroupReader group)
{
    private readonly Dictionary<DataField, ParquetLeaf> _leaves = new(ReferenceEqualityComparer.Instance);

    public Segment Decode(TableSchema schema, IReadOnlySet<int> columns) =>
        Decode(schema, cursor.RawFields, new RowLevel(0, 0), 0, checked((int)group.RowCount), columns);

    private Segment Decode(
        TableSchema schema, IReadOnlyList<ParquetField> fields, RowLevel level, int defined, int rows, IReadOnlySet<int>? columns)
    {
        var chunks = new Chunk?[schema.Columns.Count];
        Fill(null, fields, defined);
        return rows >= 0 && chunks.All(chunk => chunk is null || chunk.Length == rows)
            ? new Segment(rows, chunks)
            : throw new InvalidDataException("The columns of a row group differ in length.");

        void Fill(ColumnInfo? parent, IReadOnlyList<ParquetField> children, int outer)
        {
            foreach (var (column, field) in schema.ChildrenOf(parent).Zip(children))
            {
                int own = outer + (field is { IsNullable: true } and not DataField { IsArray: true } ? 1 : 0);
                if (columns?.Contains(column.Index) != false)
                {
                    chunks[column.Index] = column.Type switch
                    {
                        ColumnType.Object => LeafBelow(field).Presence(level, own),
                        ColumnType.List => List(column, field, level, own),
                        _ => LeafBelow(field).Values(column, level),
                    };
                }

                if (field is StructField inner)
                {
                    Fill(column, inner.Fields, own);
                }
            }
        }
    }

    private ListChunk List(ColumnInfo column, ParquetField field, RowLevel level, int defined)
    {
        var inner = new RowLevel(level.Repetition + 1, defined + 1);
        var leaf = LeafBelow(field);
        int[] offsets = leaf.Offsets(level, inner);
        (IReadOnlyList<ParquetField> Fields, int Defined) element = field switch
        {
            ListField { Item: StructField item } => (item.Fields, inner.Definition + (item.IsNullable ? 1 : 0)),
            ListField list => ([list.Item], inner.Definition),
            MapField map => ([map.Key, map.Value], inner.Definition),
            _ => ([field], inner.Definition),
        };
        return new ListChunk(
            offsets,
            Decode(column.Elements!, element.Fields, inner, element.Defined, offsets[^1], null),
            leaf.Presence(level, defined).Validity);
    }

    private ParquetLeaf LeafBelow(ParquetField field) => field switch
    {
        StructField fields => LeafBelow(fields.Fields[0]),
        ListField list => LeafBelow(list.Item),
        MapField map => LeafBelow(map.Key),
        _ => Read((DataField)field),
    };

    private ParquetLeaf Read(DataField field) =>
        _leaves.GetValueOrDefault(field) ?? (_leaves[field] = ParquetLeaf.Read(group, field, cursor.MeaningOf(field)));
}

/// <summary>
/// Which entries of a leaf start a row of a table or of a list's elements: those repeated no deeper, and defined no less.
/// </summary>
internal readonly record struct RowLevel(int Repetition, int Definition);
