using System.Buffers.Binary;
using System.IO.Hashing;
using JsonEngine.Storage;
using Microsoft.Win32.SafeHandles;

namespace JsonEngine.Aggregation;

/// <summary>What the history knows of one window.</summary>
internal sealed class WindowHistory
{
    /// <summary>The events that have been read.</summary>
    public long Events { get; set; }

    /// <summary>The latest line in the output: its revision, or 0, and the events that it counts.</summary>
    public (long Revision, long Events) Published { get; set; }

    /// <summary>Where the events' measurements are in the file.</summary>
    public List<(long Offset, int Length, uint Checksum)> Frames { get; } = [];
}

/// <summary>
/// The append-only history of one day's windows. An entry is a header (window, revision, events, frame length, frame checksum;
/// little-endian) and then a frame. With revision 0 the frame holds measurements; otherwise it is empty, and notes a published line.
/// </summary>
internal sealed class HistoryFile
{
    private const int HeaderBytes = 32;

    private readonly string _path;
    private readonly Permissions _permissions;
    private readonly Dictionary<long, WindowHistory> _windows = [];

    public HistoryFile(string path, long committedLength, Permissions permissions)
    {
        (_path, _permissions) = (path, permissions);
        using SafeFileHandle? file = Disk.OpenIfPresent(path);
        while (Length < committedLength)
        {
            Index(file is not null && Disk.Read(file, Length, HeaderBytes) is { Length: HeaderBytes } header ? header : throw Damaged());
        }
    }

    public long Length { get; private set; }

    public IReadOnlyDictionary<long, WindowHistory> Windows => _windows;

    public void Append(long window, long revision, long events, ReadOnlySpan<byte> frame)
    {
        Span<byte> header = stackalloc byte[HeaderBytes];
        BinaryPrimitives.WriteInt64LittleEndian(header, window);
        BinaryPrimitives.WriteInt64LittleEndian(header[8..], revision);
        BinaryPrimitives.WriteInt64LittleEndian(header[16..], events);
        BinaryPrimitives.WriteInt32LittleEndian(header[24..], frame.Length);
        BinaryPrimitives.WriteUInt32LittleEndian(header[28..], XxHash32.HashToUInt32(frame));

        // Opened for each entry, because one pass over an archive can touch more days than a process may have files open.
        using SafeFileHandle file = OpenForWriting();
        Disk.Real.Write(file, [.. header, .. frame], Length);
        Index(header);
    }

    public IEnumerable<byte[]> FramesOf(long window)
    {
        if (_windows.GetValueOrDefault(window) is not { } history)
        {
            yield break;
        }

        using SafeFileHandle file = Disk.OpenIfPresent(_path) ?? throw Damaged();
        foreach ((long offset, int length, uint checksum) in history.Frames)
        {
            byte[] frame = Disk.Read(file, offset, length);
            yield return XxHash32.HashToUInt32(frame) == checksum ? frame : throw Damaged();
        }
    }

    public void Sync()
    {
        using SafeFileHandle file = OpenForWriting();
        Disk.Real.Truncate(file, Length);
        Disk.Real.Sync(file, _path);
    }

    private SafeFileHandle OpenForWriting() => _permissions.OpenHandle(_path, FileMode.OpenOrCreate);

    private void Index(ReadOnlySpan<byte> header)
    {
        long start = BinaryPrimitives.ReadInt64LittleEndian(header);
        long revision = BinaryPrimitives.ReadInt64LittleEndian(header[8..]);
        long events = BinaryPrimitives.ReadInt64LittleEndian(header[16..]);
        int frameLength = BinaryPrimitives.ReadInt32LittleEndian(header[24..]);
        if (frameLength < 0 || (revision == 0) == (frameLength == 0))
        {
            throw Damaged();
        }

        WindowHistory window = _windows[start] = _windows.GetValueOrDefault(start) ?? new();
        if (revision == 0)
        {
            window.Events += events;
            window.Frames.Add((Length + HeaderBytes, frameLength, BinaryPrimitives.ReadUInt32LittleEndian(header[28..])));
        }
        else
        {
            window.Published = (revision, events);
        }

        Length += HeaderBytes + frameLength;
    }

    private JsonEngineException Damaged() =>
        new($"{_path} is missing or damaged. Delete its directory, and the aggregator starts again from the event files.");
}
