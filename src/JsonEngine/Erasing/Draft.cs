using JsonEngine.Storage;

namespace JsonEngine.Erasing;

/// <summary>The new form of a file, without some of its lines, under a hidden name until it takes the file's place.</summary>
internal sealed class Draft : IDisposable
{
    private readonly Disk _disk;
    private readonly FileStream _file;
    private readonly Stream _content;
    private readonly List<Gap> _cuts = [];
    private readonly MarkKeeper _written = new();

    public Draft(string path, FileCompression compression, Permissions permissions, Disk disk)
    {
        (Path, _disk) = (path, disk);
        _file = new FileStream(permissions.OpenHandle(path, FileMode.CreateNew), FileAccess.Write, bufferSize: 1 << 16);
        _content = Compressed.Compress(_file, compression);
    }

    public string Path { get; }

    public long CutCount { get; private set; }

    /// <summary>Whether <see cref="Erasures"/> may name it. Deleting it would then make the erasure count as done.</summary>
    public bool IsNoted { get; set; }

    /// <summary>Adds some lines, less the given ranges of them.</summary>
    public void Add(NewLines lines, List<Range> cuts)
    {
        Index kept = 0;
        foreach (Range cut in cuts)
        {
            Write(lines.Bytes.Span[kept..cut.Start]);
            _cuts.Add(new Gap(lines.Offset + cut.Start.Value, cut.End.Value - cut.Start.Value));
            (kept, CutCount) = (cut.End, CutCount + 1);
        }

        Write(lines.Bytes.Span[kept..]);
    }

    /// <summary>Gets most of it to the disk, so that little is left to do under the writers' lock.</summary>
    public void Sync()
    {
        _file.Flush();
        _disk.Sync(_file.SafeFileHandle, Path);
    }

    /// <summary>Makes it durable. Returns the end of its content, and what was cut by its place in the old file.</summary>
    public (FileMark Content, List<Gap> Cuts) Finish()
    {
        _content.Dispose();
        using (var file = File.OpenHandle(Path, FileMode.Open, FileAccess.Write, Disk.ShareAll))
        {
            _disk.Sync(file, Path);
        }

        _disk.SyncDirectory(System.IO.Path.GetDirectoryName(Path)!);
        return (_written.Mark, _cuts);
    }

    /// <summary>The time of the last write stays, since daily rolls and the names of rolled files go by it.</summary>
    public void Replace(string path, DateTime written)
    {
        File.SetLastWriteTimeUtc(Path, written);
        _disk.Replace(Path, path);
        _disk.SyncDirectory(System.IO.Path.GetDirectoryName(path)!);
    }

    public void Dispose()
    {
        try
        {
            using (_file)
            {
                _content.Dispose();
            }
        }
        catch (IOException)
        {
            // A full disk refuses the buffered bytes again; the caller already has that error.
        }

        if (!IsNoted)
        {
            File.Delete(Path);
        }
    }

    private void Write(ReadOnlySpan<byte> bytes)
    {
        _content.Write(bytes);
        _written.Add(bytes);
    }
}
