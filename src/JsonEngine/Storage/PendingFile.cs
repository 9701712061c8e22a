namespace JsonEngine.Storage;

/// <summary>A file being written under a hidden name. It appears whole under its real name, or not at all.</summary>
internal sealed class PendingFile : IDisposable
{
    private readonly string _temporaryPath;
    private readonly Disk _disk;

    /// <summary>Starts a file in the directory of <paramref name="path"/>, where a rename is atomic.</summary>
    /// <param name="path">The file that it will be.</param>
    /// <param name="disk">The disk.</param>
    /// <param name="permissions">Those to give it, if not those of the file that it replaces.</param>
    public PendingFile(string path, Disk disk, Permissions? permissions = null)
    {
        _disk = disk;
        string directory = Path.GetDirectoryName(path)!;
        disk.CreateDirectory(directory);
        _temporaryPath = Path.Combine(directory, $"{PrefixOf(path)}{Random.Shared.NextInt64():x16}.tmp");
        var file = (permissions ?? Permissions.Of(path)).OpenHandle(_temporaryPath, FileMode.CreateNew, FileShare.Read);
        Stream = new FileStream(file, FileAccess.ReadWrite, bufferSize: 1 << 16);
    }

    public FileStream Stream { get; }

    /// <summary>Deletes what killed writers of a path left behind. The caller holds a lock that keeps live ones out.</summary>
    public static void DeleteAbandoned(string path)
    {
        foreach (string abandoned in Directory.GetFiles(Path.GetDirectoryName(path)!, $"{PrefixOf(path)}????????????????.tmp"))
        {
            File.Delete(abandoned);
        }
    }

    public void Commit(string path)
    {
        // The caller's writer may have closed the stream, so the sync goes through a handle of its own.
        Stream.Dispose();
        using (var file = File.OpenHandle(_temporaryPath, FileMode.Open, FileAccess.Write, Disk.ShareAll))
        {
            _disk.Sync(file, path);
        }

        _disk.Replace(_temporaryPath, path);
        _disk.SyncDirectory(Path.GetDirectoryName(path)!);
    }

    public void Dispose()
    {
        try
        {
            Stream.Dispose();
        }
        catch (IOException)
        {
            // A full disk refuses the buffered bytes again; the caller already has that error.
        }

        File.Delete(_temporaryPath);
    }

    private static string PrefixOf(string path)
    {
        string name = Path.GetFileName(path);
        return $".{name[..Math.Min(name.Length, 70)]}.";
    }
}
