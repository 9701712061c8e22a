using JsonEngine.Input;
using JsonEngine.Loading;
using JsonEngine.Storage;
using Microsoft.Win32.SafeHandles;

namespace JsonEngine.Indexing;

/// <summary>Brings the index of one file up to date. The caller holds the lock of its channel's index.</summary>
/// <param name="path">The data file.</param>
/// <param name="activePath">Its channel's active file, whose parts a file that has just rolled can take over.</param>
/// <param name="settings">How to go about it.</param>
internal sealed class FileIndexer(string path, string activePath, IndexSettings settings)
{
    private const int StepBytes = 1 << 16;

    private readonly ReadOptions _options = settings.Reading;

    private long PartBytes => (long)PartHeader.MaxBlocks * _options.BlockBytes!.Value;

    /// <summary>Returns whether it wrote any part.</summary>
    public bool Update()
    {
        using var file = Open(out var trusted);
        if (file is null)
        {
            return false;
        }

        bool isCompressed = Compressed.Detect(file.Read(0, 4)) != FileCompression.None;
        var data = new PrefixBytes(file, isCompressed ? file.Length : EndOfLastLine(file));
        using var builder = new PartBuilder(path, data, _options);
        var permissions = Permissions.Of(file.Handle);
        List<ulong> ids = [];
        bool hasWritten = false;
        for (bool isLast = data.Length == 0; !isLast;)
        {
            int number = ids.Count;
            using var own = OpenIfTrue(path, number, data, trusted);
            if (own is not null && IsCurrent(own.Header, data.Length!.Value) && !(settings.Verifies && !own.IsIntact()))
            {
                ids.Add(own.Id);
                isLast = isCompressed ? own.Header.IsLast : own.Header.BlocksWithin(data.Length.Value) < PartHeader.MaxBlocks;
                isLast |= !isCompressed && ids.Count * PartBytes >= data.Length;
                continue;
            }

            using var inherited = own is null && path != activePath && !isCompressed ? OpenIfTrue(activePath, number, data, []) : null;
            var earlier = (own ?? inherited) is { } part && !isCompressed && part.IsIntact() ? part : null;
            long start = isCompressed ? 0 : Math.Max(0, (number * PartBytes) - 1);
            long end = isCompressed ? data.Length!.Value : EndOfLineAt(data, ((number + 1) * PartBytes) - 1);
            var coverage = FileIndex.Cover(path, data, start, end, _options.Cancellation);
            var (writer, header) = builder.Build(number, coverage, earlier, permissions);
            using (writer)
            {
                if (!FileIndex.IsTrueOf(header, path, data, _options.Cancellation))
                {
                    throw new IOException($"{path} was changed while it was being indexed.");
                }

                own?.Dispose();
                ids.Add(writer.Commit(header));
            }

            (isLast, hasWritten) = (header.IsLast, true);
            Seal([.. ids], permissions);
        }

        if (!trusted.SequenceEqual(ids))
        {
            Seal([.. ids], permissions);
            IndexFiles.Delete(path, firstPart: ids.Count);
        }

        return hasWritten;
    }

    private static long EndOfLastLine(ByteSource file)
    {
        for (long end = file.Length!.Value; end > 0; end -= StepBytes)
        {
            long start = Math.Max(0, end - StepBytes);
            if (file.Read(start, (int)(end - start)).AsSpan().LastIndexOf((byte)'\n') is >= 0 and int found)
            {
                return start + found + 1;
            }
        }

        return 0;
    }

    private static long EndOfLineAt(ByteSource data, long offset)
    {
        for (; offset < data.Length; offset += StepBytes)
        {
            if (data.Read(offset, StepBytes).AsSpan().IndexOf((byte)'\n') is >= 0 and int found)
            {
                return offset + found + 1;
            }
        }

        return data.Length!.Value;
    }

    /// <summary>
    /// Opens the file and gives its seal the stamp that it has now. From here on the seal follows appends, and so can be trusted with
    /// parts that are made from what is read later.
    /// </summary>
    private FileBytes? Open(out ulong[] trusted)
    {
        trusted = [];
        FileBytes? file = null;
        try
        {
            FileStamp stamp;
            using (FileLock.Of(path).AcquireForReading())
            {
                SafeFileHandle? handle = Disk.OpenIfPresent(path);
                if (handle is null)
                {
                    return null;
                }

                file = new FileBytes(new FileStream(handle, FileAccess.Read, bufferSize: 0));
                stamp = FileStamp.Of(handle);
                if (IndexSeal.Read(path) is { } seal && seal.Stamp == stamp)
                {
                    trusted = seal.Parts;
                    return file;
                }

                new IndexSeal(stamp, []).Save(path, Permissions.Of(handle));
            }

            _options.Cancellation.WaitHandle.WaitOne(stamp.TimeToSettle);
            return file;
        }
        catch
        {
            file?.Dispose();
            throw;
        }
    }

    private void Seal(ulong[] parts, Permissions permissions)
    {
        using (FileLock.Of(path).AcquireForReading())
        {
            (IndexSeal.Read(path) is { } seal ? seal with { Parts = parts } : null)?.Save(path, permissions);
        }
    }

    private PartFile? OpenIfTrue(string owner, int number, ByteSource data, ulong[] trusted)
    {
        var part = PartFile.Open(IndexFiles.PathOfPart(owner, number));
        if (part?.Header is { } header && header.BlockBytes == _options.BlockBytes && header.Number == number
            && header.BlocksWithin(data.Length!.Value) > 0
            && ((number < trusted.Length && trusted[number] == part.Id) || FileIndex.IsTrueOf(header, path, data, _options.Cancellation)))
        {
            return part;
        }

        part?.Dispose();
        return null;
    }

    // Each update writes the last part anew, so in the background the active file has to grow by a fair share of it first.
    private bool IsCurrent(PartHeader part, long length) =>
        part.Coverage.End == length || part.BlocksWithin(length) == PartHeader.MaxBlocks
        || (settings.IsLazy && path == activePath
            && length - part.Coverage.End < Math.Max(part.BlockBytes, (part.Coverage.End - part.Coverage.Start) / 16));
}
