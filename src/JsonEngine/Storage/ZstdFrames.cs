using System.Buffers.Binary;

namespace JsonEngine.Storage;

/// <summary>
/// Where the frames of a zstd file begin, in the file and in its content. Each can be unpacked by itself. Both lists end with the
/// length. Our files list their frames in a seek table, as zstd's seekable format has it, which other readers pass over.
/// </summary>
internal sealed record ZstdFrames(long[] Stored, long[] Content)
{
    /// <summary>The most content in a frame of ours, which is also a block of a scan. Larger frames are read from their start.</summary>
    public const int MaxContentBytes = 2 << 20;

    private const uint FrameMagic = 0xFD2FB528;
    private const uint SkippableMagic = 0x184D2A50;
    private const uint TableMagic = 0x184D2A5E;
    private const uint FooterMagic = 0x8F92EAB1;
    private const int SkippableHeaderBytes = 8;
    private const int FooterBytes = 9;
    private const int LongestFrameHeader = 18;

    /// <summary>Null unless the file is nothing but several small frames of known size.</summary>
    public static ZstdFrames? Find(ByteReader read, long length) =>
        (FromTable(read, length) ?? FromHeaders(read, length)) is { Stored.Length: > 2 } frames ? frames : null;

    public static byte[] TableOf(IReadOnlyList<(int Stored, int Content)> frames)
    {
        var table = new MemoryStream();
        using var writer = new BinaryWriter(table);
        writer.Write(TableMagic);
        writer.Write((frames.Count * 2 * sizeof(int)) + FooterBytes);
        foreach ((int stored, int content) in frames)
        {
            writer.Write(stored);
            writer.Write(content);
        }

        writer.Write(frames.Count);
        writer.Write((byte)0);
        writer.Write(FooterMagic);
        return table.ToArray();
    }

    /// <summary>The frame that holds a byte of the content.</summary>
    public int FrameAt(long offset) => Array.BinarySearch(Content, offset) is var found && found >= 0 ? found : ~found - 1;

    private static ZstdFrames? FromTable(ByteReader read, long length)
    {
        if (length < FooterBytes || read(length - FooterBytes, FooterBytes) is not { Length: FooterBytes } footer
            || UInt32At(footer, 5) != FooterMagic)
        {
            return null;
        }

        int entryBytes = (footer[4] & 0x80) == 0 ? 8 : 12;
        long tableBytes = SkippableHeaderBytes + (UInt32At(footer, 0) * (long)entryBytes) + FooterBytes;
        if (tableBytes > Math.Min(length, Array.MaxLength) || read(length - tableBytes, (int)tableBytes) is not { } table
            || table.Length < tableBytes || UInt32At(table, 0) != TableMagic)
        {
            return null;
        }

        var frames = new Builder();
        for (int entry = SkippableHeaderBytes; entry < table.Length - FooterBytes; entry += entryBytes)
        {
            if (!frames.TryAdd(UInt32At(table, entry), UInt32At(table, entry + 4)))
            {
                return null;
            }
        }

        // Of files that were joined, the last table knows only the last.
        return frames.End == length - tableBytes ? frames.Build() : null;
    }

    private static ZstdFrames? FromHeaders(ByteReader read, long length)
    {
        var frames = new Builder();
        while (frames.End < length)
        {
            if (Measure(read, frames.End) is not var (stored, content) || !frames.TryAdd(stored, content))
            {
                return null;
            }
        }

        return frames.End == length ? frames.Build() : null;
    }

    // The layout is that of RFC 8878, section 3.1.
    private static (long Stored, long Content)? Measure(ByteReader read, long start)
    {
        byte[] header = [.. read(start, LongestFrameHeader), .. new byte[LongestFrameHeader]];
        if ((UInt32At(header, 0) & ~0xFu) == SkippableMagic)
        {
            return (SkippableHeaderBytes + (long)UInt32At(header, 4), 0);
        }

        bool isOneSegment = (header[4] & 0x20) != 0, hasChecksum = (header[4] & 4) != 0;
        int sizeBytes = header[4] >> 6 == 0 ? isOneSegment ? 1 : 0 : 1 << (header[4] >> 6);
        int sizeAt = 5 + (isOneSegment ? 0 : 1) + (1 << (header[4] & 3) >> 1);
        ulong content = (BinaryPrimitives.ReadUInt64LittleEndian(header.AsSpan(sizeAt)) & (ulong.MaxValue >> (64 - (8 * sizeBytes))))
            + (sizeBytes == 2 ? 256u : 0);
        if (UInt32At(header, 0) != FrameMagic || sizeBytes == 0 || content > MaxContentBytes)
        {
            return null;
        }

        for (long at = start + sizeAt + sizeBytes; read(at, 3) is [var low, var middle, var high];)
        {
            bool isLast = (low & 1) != 0, isOneRepeatedByte = (low >> 1 & 3) == 1;
            at += 3 + (isOneRepeatedByte ? 1 : (low | middle << 8 | high << 16) >> 3);
            if (isLast)
            {
                return (at + (hasChecksum ? 4 : 0) - start, (long)content);
            }
        }

        return null;
    }

    private static uint UInt32At(byte[] bytes, int offset) => BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(offset));

    private sealed class Builder
    {
        private readonly List<long> _stored = [0];
        private readonly List<long> _content = [0];

        public long End { get; private set; }

        public bool TryAdd(long stored, long content)
        {
            End += stored;
            if (content > 0)
            {
                _stored.Add(End);
                _content.Add(_content[^1] + content);
            }

            return content <= MaxContentBytes;
        }

        public ZstdFrames Build() => new([.. _stored], [.. _content]);
    }
}
