using JsonEngine.Input;
using JsonEngine.Storage;
using Microsoft.Win32.SafeHandles;

namespace JsonEngine.Erasing;

/// <summary>One open file of a channel, which can be read and written again without some of its lines.</summary>
internal sealed class ErasableFile : IDisposable
{
    private const int BatchBytes = 4 << 20;

    private readonly string _activePath;
    private readonly string? _id;
    private readonly string _after;
    private readonly SafeFileHandle _handle;
    private readonly FileTail _lines;
    private readonly IReadOnlyList<Erasure> _earlier;

    /// <summary>The caller holds the writers' lock.</summary>
    private ErasableFile(string path, SafeFileHandle handle, string activePath, string? id, string after)
    {
        (Path, _handle, _activePath, _id, _after) = (path, handle, activePath, id, after);
        _lines = new FileTail(handle, path, isGrowing: false);
        _earlier = Erasures.Of(activePath, id);
    }

    public string Path { get; }

    /// <summary>The files as they are now. The active one is opened first, so that it is not lost by rolling before its turn.</summary>
    public static IEnumerable<ErasableFile> AllOf(string activePath)
    {
        IReadOnlyList<RolledFile> rolled;
        ErasableFile? active;
        using (FileLock.Of(activePath).AcquireForReading())
        {
            rolled = ChannelFiles.Rolled(activePath);
            active = Disk.OpenIfPresent(activePath) is { } handle
                ? new(activePath, handle, activePath, id: null, after: rolled is [.., var newest] ? newest.Id : "")
                : null;
        }

        using (active)
        {
            foreach (var file in rolled)
            {
                using var opened = file.Open() is { } handle ? new ErasableFile(file.Path, handle, activePath, file.Id, "") : null;
                if (opened is not null)
                {
                    yield return opened;
                }
            }

            if (active is not null)
            {
                yield return active;
            }
        }
    }

    /// <summary>All that the file held when it was opened, an unfinished last line included.</summary>
    public IEnumerable<NewLines> Read()
    {
        _lines.Rewind();
        foreach (var lines in Batches())
        {
            if (lines.Offset == 0 && !IsUtf8Lines(lines.Bytes))
            {
                throw new InputException(Path, $"{Path} is not UTF-8 with one record on each line.");
            }

            yield return lines;
        }
    }

    /// <summary>Deletes what a killed compression left of the file, which would keep the erased lines.</summary>
    public void DeleteStrayCopies()
    {
        foreach (string copy in _id is null ? [] : (string[])[Path, Path + ".gz", Path + ".zst"])
        {
            PendingFile.DeleteAbandoned(copy);
            if (copy != Path)
            {
                File.Delete(copy);
            }
        }
    }

    /// <summary>
    /// Copies the other lines to a draft, which then takes the file's place. Writers wait only while the draft catches up with what
    /// they have added meanwhile. Returns how many ranges were left out.
    /// </summary>
    public long Rewrite(Func<ReadOnlyMemory<byte>, List<Range>> match, Disk disk)
    {
        string directory = System.IO.Path.GetDirectoryName(_activePath)!;
        string draftDirectory = System.IO.Path.GetDirectoryName(AtomicFile.Resolve(File.Exists(Path) ? Path : _activePath))!;
        var permissions = Permissions.Of(_handle);
        var earlierGaps = _lines.FindGaps(_earlier);
        string draftPath = System.IO.Path.Combine(draftDirectory, Erasures.NewDraftName(_activePath));
        using var draft = new Draft(draftPath, _lines.Compression, permissions, disk);
        bool grows = _id is null && _lines.Compression == FileCompression.None;

        // An unfinished last line waits for the lock: until then, a writer may set it aside.
        _lines.Rewind();
        _lines.IsGrowing = grows;
        Copy();
        draft.Sync();
        using (StateDirectory.MarksCollector(directory) ? FileLock.Of(_activePath, permissions).Acquire() : null)
        {
            if (grows)
            {
                _lines.ReadOnToTheEnd();
                Copy();
            }

            var (content, cuts) = draft.Finish();
            string path = _id is null ? ChannelFiles.Rolled(_activePath).FirstOrDefault(IsThis)?.Path ?? Path : Path;
            RequireUnchanged(path, grows);
            IndexFiles.Delete(Path);
            IndexFiles.Delete(path);
            string name = System.IO.Path.GetRelativePath(directory, draft.Path);
            draft.IsNoted = true;
            Erasures.Add(_activePath, new Erasure(_id, _after, content, Merge(earlierGaps, cuts), name), permissions);
            DateTime written = File.GetLastWriteTimeUtc(_handle);
            _lines.Dispose();
            draft.Replace(AtomicFile.Resolve(path), written);
            return draft.CutCount;
        }

        void Copy()
        {
            foreach (var lines in Batches())
            {
                draft.Add(lines, match(lines.Bytes));
            }
        }

        bool IsThis(RolledFile file) => string.CompareOrdinal(file.Id, _after) > 0;
    }

    public void Dispose() => _lines.Dispose();

    /// <summary>All gaps, given the earlier ones and cuts by their place in the file as those left it.</summary>
    private static List<Gap> Merge(IReadOnlyList<Gap> earlier, List<Gap> cuts)
    {
        List<Gap> gaps = [];
        long shift = 0;
        int next = 0;
        foreach (var cut in cuts)
        {
            // An earlier gap within a cut becomes part of it.
            for (; next < earlier.Count && earlier[next].Offset <= cut.Offset + shift; shift += earlier[next++].Length)
            {
                Append(earlier[next]);
            }

            long start = cut.Offset + shift;
            for (; next < earlier.Count && earlier[next].Offset < cut.End + shift; next++)
            {
                shift += earlier[next].Length;
            }

            Append(new Gap(start, cut.End + shift - start));
        }

        earlier.Skip(next).ToList().ForEach(Append);
        return gaps;

        void Append(Gap gap)
        {
            if (gaps is [.., var last] && last.End == gap.Offset)
            {
                gaps[^1] = last with { Length = last.Length + gap.Length };
            }
            else
            {
                gaps.Add(gap);
            }
        }
    }

    private bool IsUtf8Lines(ReadOnlyMemory<byte> start)
    {
        using var text = new InputText(Path, new MemoryBytes(start), ReadOptions.Default);
        return text.IsUtf8Lines;
    }

    private IEnumerable<NewLines> Batches()
    {
        while (_lines.Read(BatchBytes) is { } lines)
        {
            yield return lines.IsTooLong
                ? throw new InputException(Path, $"{Path}, line {lines.FirstLine} is longer than {LineLimits.MaxBytes >> 20} MiB.")
                : lines;
        }
    }

    // A program that does not take the writers' lock may have replaced the file, or written to it.
    private void RequireUnchanged(string path, bool grows)
    {
        using SafeFileHandle? named = Disk.OpenIfPresent(path);
        var stamp = FileStamp.Of(_handle);
        if (named is null || FileStamp.Of(named) != stamp || (grows && stamp.Length != _lines.Mark.Offset))
        {
            throw new IOException($"Another program changed {path} while it was being rewritten, so it is left as it is. Try again.");
        }
    }
}
