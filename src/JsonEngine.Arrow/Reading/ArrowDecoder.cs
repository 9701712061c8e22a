using System.Runtime.CompilerServices;
using Apache.Arrow;
using Apache.Arrow.Types;
using JsonEngine.Columns;

namespace JsonEngine.Arrow;

/// <summary>
/// Makes chunks of Arrow arrays. Arrow allows more than a chunk does, such as anything at all under a missing value, and a file may be
/// damaged. So each array is checked: it is used in place where it can be, copied where it cannot, and refused where it is invalid.
/// </summary>
internal sealed class ArrowDecoder
{
    private readonly ConditionalWeakTable<ArrayData, Entries> _dictionaries = [];

    /// <summary>The given columns of a batch, or all.</summary>
    public Segment Decode(TableSchema schema, RecordBatch batch, IReadOnlySet<int>? columns) =>
        Decode(schema, [.. batch.Arrays.Select(array => array.Data)], batch.Length, default, columns);

    private Segment Decode(TableSchema schema, ArrayData[] arrays, int rows, ReadOnlyMemory<ulong> present, IReadOnlySet<int>? columns)
    {
        var chunks = new Chunk?[schema.Columns.Count];
        Fill(null, arrays, present);
        return new Segment(rows, chunks) { Validity = present };

        void Fill(ColumnInfo? parent, ArrayData[] children, ReadOnlyMemory<ulong> outer)
        {
            foreach (var (index, column) in schema.ChildrenOf(parent).Index())
            {
                var data = children[index].Length == rows
                    ? children[index]
                    : throw new InvalidDataException($"The column '{column}' has the wrong length.");
                if (columns is null || schema.WithDescendants(column).Any(inner => columns.Contains(inner.Index)))
                {
                    var chunk = chunks[column.Index] = Decode(column, data, ArrowBuffers.Validity(data, outer));
                    if (column.Type == ColumnType.Object)
                    {
                        Fill(column, data.Children, chunk.Validity);
                    }
                }
            }
        }
    }

    private Chunk Decode(ColumnInfo column, ArrayData data, ReadOnlyMemory<ulong> validity) => ArrowBuffers.TypeOf(data) switch
    {
        NullType => new NullChunk(data.Length),
        DictionaryType { ValueType: not NestedType } type => LookUp(column, data, type.IndexType, validity),
        var type => column.Type switch
        {
            ColumnType.Object => new ObjectChunk(data.Length, validity),
            ColumnType.List => List(column, data, validity),
            ColumnType.Text => ArrowTexts.Decode(column, data, validity),
            ColumnType.Json => JsonValues.Parse(column, ArrowTexts.Decode(column, data, validity)),
            _ => ArrowNumbers.Decode(column, data, type, validity),
        },
    };

    private Chunk List(ColumnInfo column, ArrayData data, ReadOnlyMemory<ulong> validity)
    {
        var items = data.Children[0];
        var elements = ArrowBuffers.TypeOf(items) is StructType
            ? Decode(column.Elements!, items.Children ?? [], items.Length, ArrowBuffers.Validity(items, default), null)
            : Decode(column.Elements!, [items], items.Length, default, null);
        var offsets = ArrowBuffers.Offsets(column, data, items.Length);
        var list = new ListChunk(offsets, elements, validity);
        bool isTight = offsets.Span[0] == 0 && offsets.Span[^1] == items.Length
            && ArrowBuffers.AreEmptyWhereMissing(offsets.Span, validity.Span);
        return isTight ? list : ArrowBuffers.Copy(column.Field, list);
    }

    private Chunk LookUp(ColumnInfo column, ArrayData data, IArrowType indexType, ReadOnlyMemory<ulong> validity)
    {
        var entries = _dictionaries.GetValue(
            data.Dictionary, values => new Entries(Decode(column, values, ArrowBuffers.Validity(values, default))));
        int count = entries.Values.Length;
        if (Bits.Count(validity.Span) == 0 && !validity.IsEmpty)
        {
            return new NullChunk(data.Length);
        }

        var codes = ArrowNumbers.Decode(column, data, indexType switch
        {
            Int8Type when count <= 1 << 7 => UInt8Type.Default,
            Int16Type when count <= 1 << 15 => UInt16Type.Default,
            _ => indexType,
        }, validity);
        if (data.Length > 0 && !ArrowNumbers.LieWithin(codes, 0, count - 1))
        {
            throw new InvalidDataException($"The column '{column}' refers to an entry that its dictionary lacks.");
        }

        if (entries.Pool is { } pool && codes is not NumericChunk<long>)
        {
            return new TextChunk(pool, codes, validity);
        }

        var builder = new ChunkBuilder(column.Field);
        for (int row = 0; row < data.Length; row++)
        {
            builder.Add(codes.IsNull(row) ? codes : entries.Values, codes.IsNull(row) ? row : (int)codes.GetInt64(row));
        }

        return builder.Build();
    }

    private sealed class Entries(Chunk values)
    {
        public Chunk Values => values;

        /// <summary>The texts, where they can be a chunk's dictionary: none is missing and no two are alike.</summary>
        public TextPool? Pool { get; } =
            values is TextChunk { HasNulls: false, Embedded.IsEmpty: true, Length: > 0, Codes: null } texts
                && ArrowTexts.AreDistinct(texts.Pool)
                ? new TextPool(texts.Pool.Bytes.ToArray(), texts.Pool.Offsets.ToArray())
                : null;
    }
}
