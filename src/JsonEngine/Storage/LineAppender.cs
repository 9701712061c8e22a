using Microsoft.Win32.SafeHandles;

namespace JsonEngine.Storage;

/// <summary>
/// Appends whole lines durably, beside other processes that do the same. One thread at a time may use it.
/// </summary>
/// <remarks>
/// The write and the sync both happen under the lock, and a failure of either cuts the file back: after a failed sync the system may
/// have dropped the pages, so only writing them again is safe. The file is opened by name for each batch, which is what lets writing
/// go on after it was rolled, renamed, truncated or deleted.
/// </remarks>
internal sealed class LineAppender(string path)
{
    private const int WriteOutBytes = 1 << 20;

    private readonly string _path = Path.GetFullPath(path);
    private bool _hasSyncedDirectory;

    /// <summary>Where the batch began, when a write failed and the file could not be cut back either.</summary>
    private long? _leftoverOffset;

    public Disk Disk { get; init; } = Disk.Real;

    public TimeProvider Time { get; init; } = TimeProvider.System;

    public RollingOptions Rolling { get; init; } = new();

    /// <summary>The mode of a file that has to be created, whatever the umask; null for the system's default.</summary>
    public UnixFileMode? Mode { get; init; }

    /// <summary>Whether the file may hold any text, so that a last line which is not JSON is no sign of a crash.</summary>
    public bool AllowsAnyText { get; init; }

    public Action? Rolled { get; init; }

    /// <summary>Told the length of a torn tail that was set aside.</summary>
    public Action<long>? Repaired { get; init; }

    /// <summary>
    /// Writes lines that each end with a line feed. After an error, <paramref name="lines"/> holds just those not in the file.
    /// </summary>
    public void Append(ref ReadOnlySpan<byte> lines)
    {
        using IDisposable held = FileLock.Of(_path, new Permissions(Mode)).Acquire();
        RollingOptions rolling = Rolling;
        while (!AppendWhatFits(ref lines, rolling))
        {
            try
            {
                File.Move(_path, RolledFile.NextPath(_path));
                Rolled?.Invoke();
            }
            catch (IOException)
            {
                // Windows refuses while some other program has the file open. A file that is too long beats events that wait.
                rolling = new();
            }
        }
    }

    public void Append(ReadOnlySpan<byte> lines) => Append(ref lines);

    private static int WholeLinesWithin(ReadOnlySpan<byte> lines, long room) =>
        lines[..(int)Math.Clamp(room, 0, lines.Length)].LastIndexOf((byte)'\n') + 1;

    private LineKind KindOf(ReadOnlySpan<byte> lines) =>
        !AllowsAnyText ? LineKind.Json
        : lines.IsEmpty || TornTail.IsWholeRecord(lines[..lines.IndexOf((byte)'\n')]) ? LineKind.PerhapsJson
        : LineKind.Text;

    /// <summary>Returns false when the file must roll before the rest.</summary>
    private bool AppendWhatFits(ref ReadOnlySpan<byte> lines, RollingOptions rolling)
    {
        using SafeFileHandle file = new Permissions(Mode).OpenHandle(_path, FileMode.OpenOrCreate);
        long end = RandomAccess.GetLength(file);
        if (end == 0 || !_hasSyncedDirectory)
        {
            // This also makes the rename of a roll durable.
            Disk.SyncDirectory(Path.GetDirectoryName(_path)!);
            _hasSyncedDirectory = true;
        }

        bool isFromEarlierDay = rolling.Daily && File.GetLastWriteTimeUtc(file).Date < Time.GetUtcNow().UtcDateTime.Date;
        end = TornTail.Repair(file, _path, end, Disk, Repaired, KindOf(lines));
        lines = lines[AdoptLeftover(file, lines)..];

        int length = isFromEarlierDay && end > 0 ? 0 : WholeLinesWithin(lines, (rolling.MaxBytes ?? long.MaxValue) - end);
        if (length == 0 && end == 0)
        {
            length = lines.IndexOf((byte)'\n') + 1;
        }

        if (length > 0)
        {
            WriteOrCutBack(file, lines[..length], end);
            lines = lines[length..];
        }

        return lines.IsEmpty;
    }

    private void WriteOrCutBack(SafeFileHandle file, ReadOnlySpan<byte> lines, long offset)
    {
        try
        {
            Write(file, lines, offset);
        }
        catch
        {
            try
            {
                Disk.Truncate(file, Math.Min(offset, RandomAccess.GetLength(file)));
            }
            catch (Exception error) when (Disk.IsFault(error))
            {
                _leftoverOffset = offset;
            }

            throw;
        }
    }

    private void Write(SafeFileHandle file, ReadOnlySpan<byte> lines, long offset)
    {
        var before = FileStamp.Of(file);
        bool isAppend = before.Length == offset;
        while (!lines.IsEmpty)
        {
            int length = WholeLinesWithin(lines, WriteOutBytes) is > 0 and int fitting ? fitting : lines.IndexOf((byte)'\n') + 1;

            // After a truncation from outside, writing at the old offset would leave a hole of zeros.
            offset = Math.Min(offset, RandomAccess.GetLength(file));
            Disk.Write(file, lines[..length], offset);
            lines = lines[length..];
            if (!lines.IsEmpty)
            {
                Disk.StartWriteOut(file, offset, length);
            }

            offset += length;
        }

        if (Time != TimeProvider.System)
        {
            // Daily rolls and retention go by this time.
            File.SetLastWriteTimeUtc(file, Time.GetUtcNow().UtcDateTime);
        }

        if (isAppend)
        {
            IndexSeal.Follow(_path, before, file);
        }

        Disk.Sync(file, _path);
    }

    /// <summary>Writes again, in their place, the lines that a failed write left behind, since appending would repeat them.</summary>
    private int AdoptLeftover(SafeFileHandle file, ReadOnlySpan<byte> lines)
    {
        if (_leftoverOffset is not long offset)
        {
            return 0;
        }

        int present = WholeLinesWithin(lines, lines.CommonPrefixLength(Disk.Read(file, offset, lines.Length)));
        Write(file, lines[..present], offset);
        _leftoverOffset = null;
        return present;
    }
}
