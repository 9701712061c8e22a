using System.Buffers;
using System.Text;
using JsonEngine.Columns;
using Parquet;
using Parquet.Schema;

namespace JsonEngine.Arrow;

/// <summary>One stored column of a row group: the values that are present, and the two levels of every entry.</summary>
internal sealed class ParquetLeaf
{
    private readonly DataField _field;
    private readonly int[] _definitions;
    private readonly int[] _repetitions;
    private Action<ChunkBuilder, ColumnInfo, int> _addValue = (_, _, _) => { };

    private ParquetLeaf(DataField field, int count) => (_field, _definitions, _repetitions) = (field, new int[count], new int[count]);

    public static ParquetLeaf Read(ParquetRowGroupReader group, DataField field, AddInteger addInteger)
    {
        long count = group.GetMetadata(field)?.MetaData?.NumValues
            ?? throw new InvalidDataException($"A row group lacks the column '{field.Name}'.");
        var leaf = field.MaxRepetitionLevel > 0 || count == group.RowCount
            ? new ParquetLeaf(field, checked((int)count))
            : throw new InvalidDataException($"The column '{field.Name}' has the wrong length.");
        var text = new ArrayBufferWriter<byte>();
        bool isJson = ParquetFields.Of([field])[0] is { Type: ColumnType.Json };
        bool isRead =
            Try<long>((to, column, value) => addInteger(to, column, value))
            || Try<int>((to, column, value) => addInteger(to, column, value))
            || Try<uint>((to, _, value) => to.Add((long)value))
            || Try<short>((to, _, value) => to.Add((long)value))
            || Try<ushort>((to, _, value) => to.Add((long)value))
            || Try<sbyte>((to, _, value) => to.Add((long)value))
            || Try<byte>((to, _, value) => to.Add((long)value))
            || Try<ulong>((to, column, value) => to.Add(StoredValues.Signed(column, value)))
            || Try<bool>((to, _, value) => to.Add(value ? 1L : 0L))
            || Try<double>((to, _, value) => to.Add(StoredValues.Finite(value)))
            || Try<float>((to, _, value) => to.Add(StoredValues.Finite(value)))
            || Try<decimal>((to, _, value) => to.Add((double)value))
            || Try<DateTime>((to, _, value) => to.Add(value.Ticks))
            || Try<Guid>((to, _, value) => to.Add(value.ToString()))
            || Try<ReadOnlyMemory<byte>>(
                (to, _, value) => to.Add(isJson ? Encoding.UTF8.GetString(value.Span) : Convert.ToBase64String(value.Span)))
            || Try<ReadOnlyMemory<char>>((to, _, value) =>
            {
                var room = text.GetSpan(Encoding.UTF8.GetMaxByteCount(value.Length));
                to.Add(room[..Encoding.UTF8.GetBytes(value.Span, room)], isEmbedded: false);
            });
        return isRead
            ? leaf
            : throw StoredValues.Unsupported(new ColumnInfo(0, new Field(field.Name, ColumnType.Text), null), field.ClrType.Name);

        bool Try<T>(Action<ChunkBuilder, ColumnInfo, T> add)
            where T : struct
        {
            if (field.ClrType != typeof(T))
            {
                return false;
            }

            var values = new T[count];
            Blocking.Run(() => group.ReadRawAsync<T>(
                field,
                values,
                field.MaxDefinitionLevel > 0 ? leaf._definitions.AsMemory() : default(Memory<int>?),
                field.MaxRepetitionLevel > 0 ? leaf._repetitions.AsMemory() : default(Memory<int>?)).AsTask());
            leaf._addValue = (to, column, index) => add(to, column, values[index]);
            return true;
        }
    }

    public Chunk Values(ColumnInfo column, RowLevel level)
    {
        var builder = new ChunkBuilder(column.Field);
        for (int entry = 0, next = 0, present = _field.MaxDefinitionLevel; entry < _definitions.Length; entry++)
        {
            if (_definitions[entry] == present)
            {
                _addValue(builder, column, next++);
            }
            else if (Starts(entry, level))
            {
                builder.AddNull();
            }
        }

        return column.Type == ColumnType.Json ? JsonValues.Parse(column, (TextChunk)builder.Build()) : builder.Build();
    }

    /// <summary>The rows in which this leaf is defined at least so far.</summary>
    public ObjectChunk Presence(RowLevel level, int defined)
    {
        var validity = new ulong[Bits.WordsFor(_definitions.Length)];
        int rows = 0;
        for (int entry = 0; entry < _definitions.Length; entry++)
        {
            if (Starts(entry, level))
            {
                validity[rows >> 6] |= (_definitions[entry] >= defined ? 1UL : 0) << rows;
                rows++;
            }
        }

        return new ObjectChunk(rows, Bits.Count(validity) == rows ? default : validity.AsMemory(0, Bits.WordsFor(rows)));
    }

    /// <summary>For each row, how many elements come before it; and at the end, how many there are.</summary>
    public int[] Offsets(RowLevel rows, RowLevel elements)
    {
        List<int> offsets = [];
        int count = 0;
        for (int entry = 0; entry < _definitions.Length; entry++)
        {
            if (Starts(entry, rows))
            {
                offsets.Add(count);
            }

            count += Starts(entry, elements) ? 1 : 0;
        }

        offsets.Add(count);
        return offsets[0] == 0
            ? [.. offsets]
            : throw new InvalidDataException($"The column '{_field.Name}' starts in the middle of a list.");
    }

    private bool Starts(int entry, RowLevel level) => _repetitions[entry] <= level.Repetition && _definitions[entry] >= level.Definition;
}
