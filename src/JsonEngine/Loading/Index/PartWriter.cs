using System.IO.Hashing;
using System.Numerics;
using System.Runtime.InteropServices;
using JsonEngine.Columns;
using JsonEngine.Storage;
using ZstdSharp;

namespace JsonEngine.Loading;

/// <summary>Writes a <see cref="PartFile"/>, a block at a time. It is not synced: its checksums tell what a power cut took.</summary>
internal sealed class PartWriter : IDisposable
{
    /// <summary>Ids, names and tags are shorter. Prompts and answers are longer, and would make the index a second copy.</summary>
    private const int MaxTextBytesInRow = 64;

    private readonly string _path;
    private readonly FileStream _file;
    private readonly Compressor _compressor = new(level: 1);
    private readonly ColumnWriter[] _columns;
    private readonly List<BlockEntry> _blocks = [];

    /// <summary>The caller holds the lock of the index.</summary>
    public PartWriter(string path, IEnumerable<ColumnInfo> columns, Permissions permissions)
    {
        (_path, _columns) = (path, [.. columns.Select(column => new ColumnWriter(column))]);
        File.Delete(NewPath);
        _file = new FileStream(permissions.OpenHandle(NewPath, FileMode.CreateNew), FileAccess.Write, bufferSize: 1 << 16);
        _file.Position = PartFile.Prelude.Bytes;
    }

    private string NewPath => _path + ".new";

    /// <summary>Adds the next block, with a chunk for each of the columns, or null where its values are not to be had.</summary>
    public void Add(BlockEntry block, IReadOnlyList<Chunk?> chunks)
    {
        for (int column = 0; block.RowCount > 0 && column < _columns.Length; column++)
        {
            if (chunks[column] is not { } chunk || ChunkCodec.TextBytesOf(chunk) > block.RowCount * MaxTextBytesInRow)
            {
                _columns[column].TooLarge |= UInt128.One << _blocks.Count;
            }
            else if (chunk is not NullChunk)
            {
                _columns[column].Add(_blocks.Count, chunk, Append(ChunkCodec.Encode(chunk, _compressor)));
            }
        }

        _blocks.Add(block);
    }

    /// <summary>Completes a header with the blocks and columns, and gives the file its name. Returns <see cref="PartFile.Id"/>.</summary>
    public ulong Commit(PartHeader header)
    {
        var columns = Array.ConvertAll(_columns, column => column.Finish(this));
        byte[] bytes = (header with { Blocks = [.. _blocks], Columns = columns }).ToBytes();
        var prelude = new PartFile.Prelude(PartFile.Signature, Append(bytes).Offset, XxHash3.HashToUInt64(bytes));
        _file.Position = 0;
        _file.Write(MemoryMarshal.AsBytes([prelude]));
        _file.Dispose();
        File.Move(NewPath, _path, overwrite: true);
        return prelude.Id;
    }

    public void Dispose()
    {
        _compressor.Dispose();
        try
        {
            _file.Dispose();
        }
        finally
        {
            File.Delete(NewPath);
        }
    }

    private Extent Append(ReadOnlySpan<byte> bytes)
    {
        var place = new Extent(_file.Position, bytes.Length, PartFile.ChecksumOf(bytes));
        _file.Write(bytes);
        return place;
    }

    private sealed class ColumnWriter(ColumnInfo column)
    {
        private readonly ChunkEntry[] _entries = new ChunkEntry[PartHeader.MaxBlocks];
        private readonly TextFilter _filter = new();
        private UInt128 _filled;
        private Bounds _bounds;

        public UInt128 TooLarge { get; set; }

        public void Add(int block, Chunk chunk, Extent place)
        {
            var bounds = new BoundsReader(column.Type == ColumnType.Number);
            (chunk as NumericChunk)?.Accept(ref bounds);
            if (chunk is TextChunk texts)
            {
                _filter.Add(texts.Pool, block);
            }

            _entries[block] = new ChunkEntry(place, bounds.Found);
            _bounds = _filled == 0 ? bounds.Found : Join(_bounds, bounds.Found);
            _filled |= UInt128.One << block;
        }

        public StoredColumn Finish(PartWriter part) => new(
            StoredShape.KeyOf(column),
            column.Type,
            column.Elements?[0].Type ?? default,
            _filled,
            TooLarge,
            _bounds,
            part.Append(MemoryMarshal.AsBytes(_entries.AsSpan(0, part._blocks.Count))),
            [.. _filter.Buckets().Select(bucket => part.Append(bucket))]);

        private Bounds Join(Bounds left, Bounds right) => column.Type == ColumnType.Number
            ? new(Pick(Math.Min, left.Min, right.Min), Pick(Math.Max, left.Max, right.Max))
            : new(Math.Min(left.Min, right.Min), Math.Max(left.Max, right.Max));

        private static long Pick(Func<double, double, double> pick, long left, long right) =>
            BitConverter.DoubleToInt64Bits(pick(BitConverter.Int64BitsToDouble(left), BitConverter.Int64BitsToDouble(right)));
    }

    private struct BoundsReader(bool asDoubles) : INumericVisitor
    {
        public Bounds Found { get; private set; }

        public void Visit<T>(NumericChunk<T> chunk)
            where T : unmanaged, INumber<T>, IMinMaxValue<T> => Found = new(Convert(chunk.Min), Convert(chunk.Max));

        private readonly long Convert<T>(T value)
            where T : INumber<T> =>
            asDoubles ? BitConverter.DoubleToInt64Bits(double.CreateTruncating(value)) : long.CreateTruncating(value);
    }
}
