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
    private readonly FileLock _lock = FileLock.Of(path);
    private bool _hasSyncedDirectory;

    /// <summary>Where the batch began, when a write failed and the file could not be cut back either.</summary>
    private long? _leftoverOffset;

    public Disk Disk { get; init; } = Disk.Real;

    public TimeProvider Time { get; init; } = TimeProvider.System;

    public RollingOptions Rolling { get; init; } = new();

    public Action? Rolled { get; init; }

    /// <summary>Told the length of a torn tail that was set aside.</summary>
    public Action<long>? Repaired { get; init; }

    /// <summary>Writes the batch and empties it. After an error it holds just the lines that are not in the file.</summary>
    public void Append(LineBatch batch)
    {
        using IDisposable held = _lock.Acquire();
        while (!AppendWhatFits(batch))
        {
            File.Move(_path, RolledFile.NextPath(_path));
            Rolled?.Invoke();
        }
    }

    /// <summary>Returns false when the file must roll before the rest.</summary>
    private bool AppendWhatFits(LineBatch batch)
    {
        using SafeFileHandle file = File.OpenHandle(_path, FileMode.OpenOrCreate, FileAccess.ReadWrite, Disk.ShareAll);
        long end = RandomAccess.GetLength(file);
        if (end == 0 || !_hasSyncedDirectory)
        {
            // This also makes the rename of a roll durable.
            Disk.SyncDirectory(Path.GetDirectoryName(_path)!);
            _hasSyncedDirectory = true;
        }

        bool isFromEarlierDay = Rolling.Daily && end > 0 && File.GetLastWriteTimeUtc(file).Date < Time.GetUtcNow().UtcDateTime.Date;
        end = TornTail.Repair(file, _path, end, Disk, Repaired);
        AdoptLeftover(file, batch);
        if (batch.Length == 0)
        {
            return true;
        }

        long length = isFromEarlierDay ? 0 : batch.WholeLinesWithin((Rolling.MaxBytes ?? long.MaxValue) - end);
        if (length == 0 && end == 0)
        {
            length = batch.FirstLineLength();
        }

        if (length > 0)
        {
            WriteOrCutBack(file, batch, length, end);
        }

        return batch.Length == 0;
    }

    private void WriteOrCutBack(SafeFileHandle file, LineBatch batch, long length, long offset)
    {
        try
        {
            Write(file, batch, length, offset);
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

    private void Write(SafeFileHandle file, LineBatch batch, long length, long offset)
    {
        long unstarted = offset;
        foreach (ReadOnlyMemory<byte> run in batch.Take(length))
        {
            // After a truncation from outside, writing at the old offset would leave a hole of zeros.
            if (RandomAccess.GetLength(file) is long end && end < offset)
            {
                unstarted = offset = end;
            }

            Disk.Write(file, run.Span, offset);
            offset += run.Length;
            if (offset - unstarted >= WriteOutBytes)
            {
                Disk.StartWriteOut(file, unstarted, offset - unstarted);
                unstarted = offset;
            }
        }

        if (Time != TimeProvider.System)
        {
            // Daily rolls and retention go by this time.
            File.SetLastWriteTimeUtc(file, Time.GetUtcNow().UtcDateTime);
        }

        Disk.Sync(file, _path);
        batch.Consume(length);
    }

    /// <summary>Lines that a failed write left in the file are written again in their place, since appending would repeat them.</summary>
    private void AdoptLeftover(SafeFileHandle file, LineBatch batch)
    {
        if (_leftoverOffset is not long offset)
        {
            return;
        }

        long present = 0;
        foreach (ReadOnlyMemory<byte> run in batch.Take(batch.Length))
        {
            int same = run.Span.CommonPrefixLength(Disk.Read(file, offset + present, run.Length));
            present += same;
            if (same < run.Length)
            {
                break;
            }
        }

        Write(file, batch, batch.WholeLinesWithin(present), offset);
        _leftoverOffset = null;
    }
}
