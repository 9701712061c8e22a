using System.Buffers.Binary;
using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;
using JsonEngine.ClickHouse.Sql;
using JsonEngine.ClickHouse.Tables;
using JsonEngine.Columns;

namespace JsonEngine.ClickHouse.Shipping;

/// <summary>
/// Writes an INSERT with its rows in ClickHouse's Native format, a block a segment. That is column after column, as segments are,
/// and carries numbers as their bits, so the server holds exactly what the loader read.
/// </summary>
internal sealed class NativeInsert(TableName table, TableLayout layout)
{
    private readonly StoredColumn[] _columns = [.. layout.Shipped];

    /// <summary>The columns that cannot hold a missing value.</summary>
    public IEnumerable<ColumnInfo> Required => layout.Columns.Where(place => !place.Values.IsNullable).Select(place => place.Column);

    /// <summary>The request's body, compressed with gzip: the one encoding that every release takes.</summary>
    public ReadOnlyMemory<byte> Encode(ParsedLines lines, Bookmark start)
    {
        var body = new MemoryStream();
        using (var writer = new BinaryWriter(new BufferedStream(new GZipStream(body, CompressionLevel.Fastest, leaveOpen: true), 1 << 16)))
        {
            string names = string.Join(", ", _columns.Select(column => SqlText.Name(column.Name)));
            writer.Write(Encoding.UTF8.GetBytes($"INSERT INTO {table.Sql} ({names}) FORMAT Native\n"));
            int first = 0;
            foreach (var segment in lines.Segments)
            {
                writer.Write7BitEncodedInt(_columns.Length);
                writer.Write7BitEncodedInt(segment.RowCount);
                WriteColumns(writer, layout.Columns, segment, []);
                WriteKeys(writer, segment, lines.Origins.GetRange(first, segment.RowCount), start);
                first += segment.RowCount;
            }
        }

        return body.GetBuffer().AsMemory(0, (int)body.Length);
    }

    /// <param name="writer">Takes the bytes.</param>
    /// <param name="places">The columns of the rows, or of the elements of the innermost list.</param>
    /// <param name="rows">Null where a list has no element at all.</param>
    /// <param name="lists">The lists that hold the rows, outermost first.</param>
    private static void WriteColumns(BinaryWriter writer, IReadOnlyList<Placement> places, Segment? rows, Chunk[] lists)
    {
        foreach (var place in places)
        {
            var chunk = rows?[place.Column.Index] ?? new NullChunk(0);
            Begin(writer, place.Values, lists);
            if (place.Values.IsNullable)
            {
                WriteFlags(writer, chunk.Length, chunk.IsNull);
            }

            WriteValues(writer, place.Column.Type, chunk);
            if (place.Embedded is { } embedded)
            {
                Begin(writer, embedded, lists);
                WriteFlags(writer, chunk.Length, row => chunk is TextChunk texts && texts.IsEmbedded(row));
            }

            WriteColumns(writer, place.Elements, (chunk as ListChunk)?.Elements, [.. lists, chunk]);
        }
    }

    private static void Begin(BinaryWriter writer, StoredColumn column, Chunk[] lists)
    {
        writer.Write(column.Name);
        writer.Write(column.Type);
        foreach (var list in lists)
        {
            for (int row = 0; row < list.Length; row++)
            {
                writer.Write(list is ListChunk items ? items.Offsets.Span[row + 1] : 0L);
            }
        }
    }

    private static void WriteFlags(BinaryWriter writer, int rows, Func<int, bool> isSet)
    {
        byte[] flags = new byte[rows];
        for (int row = 0; row < rows; row++)
        {
            flags[row] = isSet(row) ? (byte)1 : (byte)0;
        }

        writer.Write(flags);
    }

    private static void WriteValues(BinaryWriter writer, ColumnType type, Chunk chunk)
    {
        switch (type, chunk)
        {
            case (ColumnType.Boolean or ColumnType.Object, _):
                WriteFlags(
                    writer, chunk.Length, row => !chunk.IsNull(row) && (chunk is not NumericChunk flags || flags.GetInt64(row) != 0));
                break;
            case (ColumnType.Text or ColumnType.Json, _):
                for (int row = 0; row < chunk.Length; row++)
                {
                    var text = chunk is TextChunk texts && !chunk.IsNull(row) ? texts.GetUtf8(row) : [];
                    writer.Write7BitEncodedInt(text.Length);
                    writer.Write(text);
                }

                break;
            default:
                long[] words = new long[chunk.Length];
                for (int row = 0; row < words.Length; row++)
                {
                    words[row] = chunk.IsNull(row) ? 0 : WordOf(type, chunk, row);
                }

                WriteWords(writer, words);
                break;
        }
    }

    private static long WordOf(ColumnType type, Chunk chunk, int row) => (type, chunk) switch
    {
        (_, ListChunk list) => list.Offsets.Span[row + 1] - list.Offsets.Span[row],
        (ColumnType.Number, _) => BitConverter.DoubleToInt64Bits(((NumericChunk)chunk).GetDouble(row)),
        _ => ((NumericChunk)chunk).GetInt64(row) - (type == ColumnType.Time ? DateTime.UnixEpoch.Ticks : 0),
    };

    private static void WriteWords(BinaryWriter writer, Span<long> words)
    {
        if (!BitConverter.IsLittleEndian)
        {
            BinaryPrimitives.ReverseEndianness(words, words);
        }

        writer.Write(MemoryMarshal.AsBytes(words));
    }

    private void WriteKeys(BinaryWriter writer, Segment segment, List<RowOrigin> origins, Bookmark start)
    {
        void BeginKey(string name) => Begin(writer, Array.Find(_columns, column => column.Name == name)!, []);

        var times = layout.Time is null ? null : segment[layout.Time.Column.Index] as NumericChunk;
        BeginKey(RowKey.Date);
        for (int row = 0; row < segment.RowCount; row++)
        {
            writer.Write(times is null || times.IsNull(row) ? (ushort)0 : RowKey.DayOf(times.GetInt64(row)));
        }

        BeginKey(RowKey.Source);
        WriteWords(writer, [.. origins.Select(_ => (long)start.Source)]);
        BeginKey(RowKey.Position);
        WriteWords(writer, [.. origins.Select(origin => start.Offset + origin.Offset)]);
        BeginKey(RowKey.Hash);
        origins.ForEach(origin => writer.Write(origin.Hash));
    }
}
