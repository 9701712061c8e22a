using System.Buffers.Binary;
using System.IO.Hashing;
using JsonEngine.Storage;

namespace JsonEngine.Vectors;

/// <summary>
/// A saved index, little-endian: a 64-byte header (magic, version, metric, dimension, count, next id), the blocks as they lie in memory,
/// and the XXH3 of all that.
/// </summary>
internal static class IndexFile
{
    private const int Version = 1;
    private const int HeaderSize = 64;

    private static ReadOnlySpan<byte> Magic => "JEVECTOR"u8;

    public static void Write(string path, Contents contents) => AtomicFile.Replace(path, stream =>
    {
        var hash = new XxHash3();
        Span<byte> header = stackalloc byte[HeaderSize];
        Magic.CopyTo(header);
        BinaryPrimitives.WriteInt32LittleEndian(header[8..], Version);
        BinaryPrimitives.WriteInt32LittleEndian(header[12..], (int)contents.Metric);
        BinaryPrimitives.WriteInt32LittleEndian(header[16..], contents.Dimension);
        BinaryPrimitives.WriteInt32LittleEndian(header[20..], contents.Rows.Count);
        BinaryPrimitives.WriteInt64LittleEndian(header[24..], contents.Rows.NextId);
        hash.Append(header);
        stream.Write(header);

        var buffer = new VectorBlock(contents.Dimension);
        foreach (var block in contents.Rows.Pack(() => buffer))
        {
            hash.Append(block.Bytes);
            stream.Write(block.Bytes);
            block.Bytes.Clear();
        }

        stream.Write(hash.GetCurrentHash());
    });

    public static Contents Read(string path) => Open(path, map: false);

    public static Contents Map(string path) => Open(path, map: true);

    private static Contents Open(string path, bool map)
    {
        using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete, bufferSize: 0);
        var hash = new XxHash3();
        var (metric, dimension, count, nextId) = ReadHeader(stream, path, hash);
        var mapping = map ? new MappedFile(stream.SafeFileHandle, nameof(VectorIndex)) : null;
        try
        {
            var blocks = new VectorBlock[VectorRows.BlocksFor(count)];
            for (int i = 0; i < blocks.Length; i++)
            {
                blocks[i] = mapping is null
                    ? ReadBlock(stream, dimension)
                    : new VectorBlock(dimension, mapping, HeaderSize + ((long)i * VectorBlock.SizeOf(dimension)));
                hash.Append(blocks[i].Bytes);
            }

            Span<byte> checksum = stackalloc byte[sizeof(ulong)];
            stream.Seek(-checksum.Length, SeekOrigin.End);
            stream.ReadExactly(checksum);
            return checksum.SequenceEqual(hash.GetCurrentHash())
                ? new Contents(metric, dimension, VectorRows.Packed(blocks, count, nextId), mapping)
                : throw Damaged(path, "its checksum does not match");
        }
        catch
        {
            mapping?.Dispose();
            throw;
        }
    }

    private static (VectorMetric Metric, int Dimension, int Count, long NextId) ReadHeader(FileStream stream, string path, XxHash3 hash)
    {
        Span<byte> header = stackalloc byte[HeaderSize];
        if (stream.ReadAtLeast(header, HeaderSize, throwOnEndOfStream: false) < HeaderSize || !header.StartsWith(Magic))
        {
            throw new JsonEngineException($"{path} is not a saved vector index. For .npy and .fvecs files, use VectorFile.");
        }

        hash.Append(header);
        int version = BinaryPrimitives.ReadInt32LittleEndian(header[8..]);
        if (version != Version)
        {
            throw new JsonEngineException($"{path} is a vector index of format version {version}; this release reads version {Version}.");
        }

        var metric = (VectorMetric)BinaryPrimitives.ReadInt32LittleEndian(header[12..]);
        int dimension = BinaryPrimitives.ReadInt32LittleEndian(header[16..]);
        int count = BinaryPrimitives.ReadInt32LittleEndian(header[20..]);
        if (!Enum.IsDefined(metric) || dimension is < 1 or > VectorIndex.MaxDimension || count < 0)
        {
            throw Damaged(path, "its header makes no sense");
        }

        long expected = HeaderSize + ((long)VectorRows.BlocksFor(count) * VectorBlock.SizeOf(dimension)) + sizeof(ulong);
        return stream.Length == expected
            ? (metric, dimension, count, BinaryPrimitives.ReadInt64LittleEndian(header[24..]))
            : throw Damaged(path, $"it has {stream.Length} bytes where {expected} are expected");
    }

    private static VectorBlock ReadBlock(Stream stream, int dimension)
    {
        var block = new VectorBlock(dimension);
        stream.ReadExactly(block.Bytes);
        return block;
    }

    private static JsonEngineException Damaged(string path, string cause) => new($"The vector index {path} is damaged: {cause}.");

    public sealed record Contents(VectorMetric Metric, int Dimension, VectorRows Rows, MappedFile? Mapping = null);
}
