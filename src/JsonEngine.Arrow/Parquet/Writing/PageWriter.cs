using System.Buffers;
using System.Buffers.Binary;
using System.IO.Hashing;
using ZstdSharp;

namespace JsonEngine.Arrow;

/// <summary>Writes each leaf of a row group as its dictionary, if any, and one page of version 1, which every reader takes.</summary>
internal sealed class PageWriter(Stream output) : IDisposable
{
    private readonly Compressor _zstd = new(level: 3);
    private readonly ArrayBufferWriter<byte> _page = new();
    private long _position;

    public void Write(ReadOnlySpan<byte> bytes)
    {
        output.Write(bytes);
        _position += bytes.Length;
    }

    public ColumnPages Write(SchemaElement leaf, string[] path, Levels levels, EncodedValues values)
    {
        long start = _position, unpacked = 0;
        if (values.Dictionary is var (entries, size))
        {
            unpacked += WritePage(new() { Kind = PageKind.Dictionary, EntryCount = size }, entries.Span);
        }

        long dataOffset = _position;
        var encoding = values.Dictionary is null ? PageEncoding.Plain : PageEncoding.RleDictionary;
        _page.ResetWrittenCount();

        // Each step of the path is optional or repeated, and so a level of definition.
        AddLevels(levels.Repetitions, levels.Depth);
        AddLevels(levels.Definitions, path.Length);
        _page.Write(values.Bytes.Span);
        unpacked += WritePage(new() { Kind = PageKind.Data, EntryCount = levels.Rows.Length, Encoding = encoding }, _page.WrittenSpan);
        return new ColumnPages
        {
            Codec = Codec.Zstd,
            EntryCount = levels.Rows.Length,
            Bytes = _position - start,
            UnpackedBytes = unpacked,
            DataOffset = dataOffset,
            DictionaryOffset = values.Dictionary is null ? null : start,
            Summary = (leaf.Type!.Value, path, levels.Rows.AsSpan().Count(-1), values.Min, values.Max),
        };
    }

    public void Dispose() => _zstd.Dispose();

    private void AddLevels(int[] levels, int max)
    {
        if (max > 0)
        {
            var runs = new ArrayBufferWriter<byte>();
            PackedIntegers.WriteRuns(runs, PackedIntegers.WidthOf(max), levels);
            BinaryPrimitives.WriteInt32LittleEndian(_page.GetSpan(sizeof(int)), runs.WrittenCount);
            _page.Advance(sizeof(int));
            _page.Write(runs.WrittenSpan);
        }
    }

    /// <returns>What the page and its header would take uncompressed.</returns>
    private long WritePage(PageHeader header, ReadOnlySpan<byte> page)
    {
        using var room = new Rented<byte>(Compressor.GetCompressBound(page.Length));
        var packed = room.Span[.._zstd.Wrap(page, room.Span)];
        var head = new ArrayBufferWriter<byte>();
        header = header with { UnpackedBytes = page.Length, Bytes = packed.Length, Checksum = (int)Crc32.HashToUInt32(packed) };
        ThriftWriter.Write(head, header.Write);
        Write(head.WrittenSpan);
        Write(packed);
        return head.WrittenCount + (long)page.Length;
    }
}
