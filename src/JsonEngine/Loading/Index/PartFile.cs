using System.Buffers;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using JsonEngine.Columns;
using JsonEngine.Storage;
using Microsoft.Win32.SafeHandles;

namespace JsonEngine.Loading;

/// <summary>
/// An open part of an index: a prelude, then chunks and filters, then the header. Whatever is read is checked first, and what
/// fails comes back as null, on which the caller goes to the data instead. Thread-safe.
/// </summary>
internal sealed class PartFile : IDisposable
{
    /// <summary>"JEINDEX", then the version. That must change whenever the layout does, or what the parser makes of a plain line.</summary>
    public const ulong Signature = 0x01_58_45_44_4E_49_45_4A;

    private readonly SafeFileHandle _file;
    private readonly ChunkEntry[]?[] _entries;

    private PartFile(SafeFileHandle file, PartHeader header, ulong id) =>
        (_file, Header, Id, _entries) = (file, header, id, new ChunkEntry[header.Columns.Count][]);

    public PartHeader Header { get; }

    /// <summary>The hash of the header, which holds the checksums of all else.</summary>
    public ulong Id { get; }

    public static uint ChecksumOf(ReadOnlySpan<byte> bytes) => (uint)XxHash3.HashToUInt64(bytes);

    public static PartFile? Open(string path)
    {
        SafeFileHandle? file = null;
        try
        {
            if ((file = Disk.OpenIfPresent(path)) is not null
                && MemoryMarshal.Cast<byte, Prelude>(Disk.Read(file, 0, Prelude.Bytes)) is [{ Signature: Signature, HeaderAt: > 0 } prelude]
                && RandomAccess.GetLength(file) - prelude.HeaderAt is > 0 and < 1 << 30 and long length
                && Disk.Read(file, prelude.HeaderAt, (int)length) is var header && XxHash3.HashToUInt64(header) == prelude.Id)
            {
                return new PartFile(file, PartHeader.Read(header), prelude.Id);
            }
        }
        catch (Exception error) when (Disk.IsFault(error))
        {
            // An index that cannot be read is as good as none.
        }

        file?.Dispose();
        return null;
    }

    public ChunkEntry[]? EntriesOf(int column) => _entries[column] ??=
        ReadBytes(Header.Columns[column].Chunks) is { } bytes ? MemoryMarshal.Cast<byte, ChunkEntry>(bytes).ToArray() : null;

    /// <summary>Null also where the values were too large to be stored.</summary>
    public Chunk? ReadChunk(int column, int block)
    {
        var (stored, rows) = (Header.Columns[column], (int)Header.Blocks[block].RowCount);
        return stored.Filled.Has(block) ? EntriesOf(column) is { } entries ? Read(entries[block].Place, rows, ChunkCodec.Decode) : null
            : stored.TooLarge.Has(block) ? null
            : new NullChunk(rows);
    }

    /// <summary>The blocks in which a text column may have one of some values.</summary>
    public UInt128 BlocksHolding(int column, IReadOnlyList<byte[]> values)
    {
        var stored = Header.Columns[column];
        var hashes = values.Select(value => TextFilter.HashOf(value));
        UInt128 blocks = stored.TooLarge;
        foreach (var bucket in stored.Buckets is [] ? [] : hashes.GroupBy(hash => TextFilter.BucketOf(hash, stored.Buckets.Length)))
        {
            byte[]? entries = ReadBytes(stored.Buckets[bucket.Key]);
            foreach (ulong hash in bucket)
            {
                blocks |= entries is null ? stored.Filled : TextFilter.BlocksIn(entries, hash);
            }
        }

        return blocks;
    }

    /// <summary>Reads all of it.</summary>
    public bool IsIntact() => Header.Columns.Index().All(column =>
        EntriesOf(column.Index) is { } entries
        && entries.Select(entry => entry.Place).Where(place => place.Length > 0).Concat(column.Item.Buckets)
            .All(place => ReadBytes(place) is not null));

    public void Dispose() => _file.Dispose();

    private byte[]? ReadBytes(Extent place) => Read(place, 0, static (bytes, length, _) => bytes[..length]);

    private T? Read<T>(Extent place, int rows, Func<byte[], int, int, T> decode)
        where T : class
    {
        byte[] buffer = ArrayPool<byte>.Shared.Rent(place.Length);
        try
        {
            var bytes = buffer.AsSpan(0, place.Length);
            return RandomAccess.Read(_file, bytes, place.Offset) == bytes.Length && ChecksumOf(bytes) == place.Checksum
                ? decode(buffer, place.Length, rows)
                : null;
        }
        catch (IOException)
        {
            return null;
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(buffer);
        }
    }

    /// <summary>The first bytes. The header runs from where they say to the end of the file.</summary>
    public readonly record struct Prelude(ulong Signature, long HeaderAt, ulong Id)
    {
        public const int Bytes = 24;
    }
}

internal static class BlockSets
{
    public static bool Has(this UInt128 blocks, int block) => (blocks >> block & 1) != 0;
}
