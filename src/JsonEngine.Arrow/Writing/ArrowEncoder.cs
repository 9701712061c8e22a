using System.Buffers;
using System.Runtime.InteropServices;
using Apache.Arrow;
using Apache.Arrow.Types;
using JsonEngine.Columns;
using ArrowField = Apache.Arrow.Field;

namespace JsonEngine.Arrow;

/// <summary>
/// Makes record batches of segments, in memory of their own. With no survey it uses no dictionaries and leaves times as ticks,
/// which suits any rows and is for our own reading only.
/// </summary>
internal sealed class ArrowEncoder
{
    private readonly TableSchema _schema;
    private readonly Survey? _survey;
    private readonly bool _narrows;
    private readonly Dictionary<ColumnInfo, ArrayData> _dictionaries = [];

    /// <param name="schema">The columns.</param>
    /// <param name="survey">What is known of all rows.</param>
    /// <param name="narrows">Whether whole numbers get the narrowest type that a chunk can use in place.</param>
    public ArrowEncoder(TableSchema schema, Survey? survey, bool narrows = false)
    {
        (_schema, _survey, _narrows) = (schema, survey, narrows);
        Schema = new Schema(FieldsOf(schema, null), FileMetadata.For(schema.Fields));
    }

    public Schema Schema { get; }

    public RecordBatch Encode(Segment segment) =>
        new(Schema, Encode(_schema, null, Schema.FieldsList, segment).Select(ArrowArrayFactory.BuildArray), segment.RowCount);

    private ArrowField[] FieldsOf(TableSchema schema, ColumnInfo? parent) => [.. schema.ChildrenOf(parent).Select(column => new ArrowField(
        schema.IsSingleValue && parent is null ? "item" : column.Field.Name,
        TypeOf(schema, column),
        nullable: true,
        column.Type == ColumnType.Json
            ? [new(FileMetadata.ExtensionKey, FileMetadata.JsonExtension), new("ARROW:extension:metadata", "")]
            : null))];

    private IArrowType TypeOf(TableSchema schema, ColumnInfo column) => column.Type switch
    {
        ColumnType.Boolean => BooleanType.Default,
        ColumnType.Integer or ColumnType.Number when _narrows && NarrowTypeOf(column) is { } narrow => narrow,
        ColumnType.Number => DoubleType.Default,
        ColumnType.Time when _survey?.HasOnlyDates(column) == true => Date32Type.Default,
        ColumnType.Time when _survey is not null =>
            new TimestampType(_survey.NeedsNanoseconds(column) ? TimeUnit.Nanosecond : TimeUnit.Microsecond, "UTC"),
        ColumnType.Integer or ColumnType.Time => Int64Type.Default,
        ColumnType.Text when _survey?.DictionaryOf(column) is { } texts =>
            new DictionaryType(texts.Count <= 1 << 7 ? Int8Type.Default : Int16Type.Default, StringType.Default, ordered: false),
        ColumnType.Object => new StructType(FieldsOf(schema, column)),
        ColumnType.List when column.Elements!.IsSingleValue => new ListType(FieldsOf(column.Elements, null)[0]),
        ColumnType.List => new ListType(new StructType(FieldsOf(column.Elements, null))),
        _ => StringType.Default,
    };

    private IArrowType? NarrowTypeOf(ColumnInfo column) => _survey?.WholeRangeOf(column) switch
    {
        ( >= 0, <= byte.MaxValue) => UInt8Type.Default,
        ( >= 0, <= ushort.MaxValue) => UInt16Type.Default,
        ( >= int.MinValue, <= int.MaxValue) => Int32Type.Default,
        _ => null,
    };

    private ArrayData[] Encode(TableSchema schema, ColumnInfo? parent, IReadOnlyList<ArrowField> fields, Segment segment) =>
        [.. schema.ChildrenOf(parent).Zip(fields, (column, field) => Encode(schema, column, field.DataType, segment))];

    private ArrayData Encode(TableSchema schema, ColumnInfo column, IArrowType type, Segment segment)
    {
        var chunk = column.Type == ColumnType.Json ? JsonValues.Format(schema, column, segment) : segment[column.Index];
        chunk = chunk is NullChunk ? ArrowBuffers.Copy(column.Field, chunk) : chunk;
        var numbers = chunk as NumericChunk;
        long epoch = DateTime.UnixEpoch.Ticks;
        return type switch
        {
            BooleanType => Data(type, chunk, [Booleans(numbers!)]),
            DoubleType => Data(type, chunk, [Values(chunk, numbers!.GetDouble)]),
            UInt8Type => Data(type, chunk, [Values(chunk, row => (byte)numbers!.GetInt64(row))]),
            UInt16Type => Data(type, chunk, [Values(chunk, row => (ushort)numbers!.GetInt64(row))]),
            Int32Type => Data(type, chunk, [Values(chunk, row => (int)numbers!.GetInt64(row))]),
            Int64Type => Data(type, chunk, [Values(chunk, numbers!.GetInt64)]),
            Date32Type => Data(type, chunk, [Values(chunk, row => (int)((numbers!.GetInt64(row) - epoch) / TimeSpan.TicksPerDay))]),
            TimestampType { Unit: TimeUnit.Nanosecond } =>
                Data(type, chunk, [Values(chunk, row => (numbers!.GetInt64(row) - epoch) * 100)]),
            TimestampType => Data(type, chunk, [Values(chunk, row => (numbers!.GetInt64(row) / 10) - (epoch / 10))]),
            DictionaryType dictionary => Codes(column, dictionary, (TextChunk)chunk),
            StructType fields => Data(type, chunk, [], Encode(schema, column, fields.Fields, segment)),
            ListType list =>
                Data(
                    type,
                    chunk,
                    [Buffer(((ListChunk)chunk).Offsets.ToArray())],
                    [Elements(column.Elements!, list, ((ListChunk)chunk).Elements)]),
            _ => Texts((TextChunk)chunk),
        };
    }

    private ArrayData Elements(TableSchema schema, ListType type, Segment elements) => schema.IsSingleValue
        ? Encode(schema, schema[0], type.ValueDataType, elements)
        : Data(
            type.ValueDataType,
            new ObjectChunk(elements.RowCount, elements.Validity),
            [],
            Encode(schema, null, ((StructType)type.ValueDataType).Fields, elements));

    private ArrayData Codes(ColumnInfo column, DictionaryType type, TextChunk texts)
    {
        var entries = _survey!.DictionaryOf(column)!;
        var dictionary = _dictionaries.GetValueOrDefault(column)
            ?? (_dictionaries[column] = Texts(new TextChunk(entries.ToPool(), null, default)));
        var codes = type.IndexType is Int8Type
            ? Values(texts, row => (sbyte)entries.IndexOf(texts.GetUtf8(row)))
            : Values(texts, row => (short)entries.IndexOf(texts.GetUtf8(row)));
        return Data(type, texts, [codes], dictionary: dictionary);
    }

    private static ArrayData Texts(TextChunk texts)
    {
        var bytes = new ArrayBufferWriter<byte>(texts.Pool.Bytes.Length + 1);
        var offsets = new int[texts.Length + 1];
        for (int row = 0; row < texts.Length; row++)
        {
            bytes.Write(texts.IsNull(row) ? [] : texts.GetUtf8(row));
            offsets[row + 1] = bytes.WrittenCount;
        }

        return Data(StringType.Default, texts, [Buffer(offsets), new ArrowBuffer(bytes.WrittenMemory)]);
    }

    private static ArrowBuffer Booleans(NumericChunk flags)
    {
        var bits = new ulong[Bits.WordsFor(flags.Length)];
        for (int row = 0; row < flags.Length; row++)
        {
            bits[row >> 6] |= (ulong)flags.GetInt64(row) << row;
        }

        return Buffer(bits);
    }

    private static ArrowBuffer Values<T>(Chunk chunk, Func<int, T> valueAt)
        where T : unmanaged
    {
        var values = new T[chunk.Length];
        for (int row = 0; row < values.Length; row++)
        {
            values[row] = chunk.IsNull(row) ? default : valueAt(row);
        }

        return Buffer(values);
    }

    private static ArrowBuffer Buffer<T>(T[] values)
        where T : unmanaged => new(new CastMemory<T, byte>(values).Memory);

    private static ArrayData Data(
        IArrowType type, Chunk chunk, ArrowBuffer[] buffers, ArrayData[]? children = null, ArrayData? dictionary = null)
    {
        int missing = chunk.HasNulls ? chunk.Length - Bits.Count(chunk.Validity.Span) : 0;
        var validity = missing == 0 ? ArrowBuffer.Empty : new ArrowBuffer(MemoryMarshal.AsBytes(chunk.Validity.Span).ToArray());
        return new ArrayData(type, chunk.Length, missing, 0, (ArrowBuffer[])[validity, .. buffers], children, dictionary);
    }
}
