using System.Buffers.Binary;
using JsonEngine.Columns;

namespace JsonEngine.Arrow;

/// <summary>A Parquet file, with a row group as a batch.</summary>
internal sealed class ParquetTable : StoredTable
{
    private const int TailBytes = 8;

    // Early Java writers left the header of the dictionary page out of a column's length.
    private const int UncountedBytes = 100;

    private long _length;
    private IReadOnlyList<ParquetNode> _columns = [];
    private IReadOnlyList<RowGroup> _groups = [];

    public ParquetTable(string path)
        : base(path, "Parquet") => Open(() =>
        {
            if (Has("PARE"u8, 0))
            {
                throw new NotSupportedException("It is encrypted.");
            }

            RequireMarks("PAR1"u8);
            _length = RandomAccess.GetLength(File);
            using var tail = ReadAt(_length - TailBytes, TailBytes);
            uint footerBytes = BinaryPrimitives.ReadUInt32LittleEndian(tail.Span);
            using var bytes = ReadAt(_length - TailBytes - footerBytes, footerBytes);
            var footer = Footer.Read(new ThriftReader(bytes.Items));
            (_columns, _groups) = (ParquetSchema.Of(footer.Schema), footer.Groups);
            return ([.. _columns.Select(column => column.Field)], footer.Metadata, _groups.Count);
        });

    protected override Segment ReadBatch(int batch, IReadOnlySet<int> columns)
    {
        var group = _groups[batch];
        return group.RowCount switch
        {
            < 0 => throw new InvalidDataException("A row group has no count of its rows."),
            0 => new Segment(0, []),
            > int.MaxValue => throw new NotSupportedException("A row group has 2^31 rows or more."),
            _ => new RowGroupDecoder(leaf => Read(group, leaf)).Decode(Schema, _columns, (int)group.RowCount, columns),
        };
    }

    private LeafEntries Read(RowGroup group, ParquetLeaf leaf)
    {
        string name = leaf.Element.Name;
        var pages = group.Columns.ElementAtOrDefault(leaf.Index) ?? throw new InvalidDataException($"A row group lacks '{name}'.");
        if (pages.Obstacle is not null)
        {
            throw new NotSupportedException($"The column '{name}' {pages.Obstacle}.");
        }

        if (leaf.Deepest.Repetition == 0 ? pages.EntryCount != group.RowCount : pages.EntryCount < group.RowCount)
        {
            throw new InvalidDataException($"The column '{name}' has the wrong length.");
        }

        using var bytes = ReadAt(pages.Start, Math.Min(pages.Bytes + UncountedBytes, _length - pages.Start));
        return PageReader.Read(leaf, pages, bytes.Items);
    }

    private Rented<byte> ReadAt(long offset, long length)
    {
        var bytes = offset < 0 || length < 0 ? throw new InvalidDataException("A part of it lies outside the file.")
            : length > System.Array.MaxLength ? throw new NotSupportedException("A column takes more than 2 GB in one row group.")
            : new Rented<byte>((int)length);
        new FileCursor(File) { Position = offset }.ReadExactly(bytes.Span);
        return bytes;
    }
}
