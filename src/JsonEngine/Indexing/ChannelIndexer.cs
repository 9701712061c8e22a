using JsonEngine.Storage;

namespace JsonEngine.Indexing;

/// <summary>Brings the index of a channel's files up to date, the newest first.</summary>
internal sealed class ChannelIndexer(string activePath)
{
    private const long LeastLazyBytes = 64 << 10;

    /// <summary>The files that cannot be indexed, with the reason. Trying again in every round would only cost time.</summary>
    private readonly Dictionary<string, string> _refused = [];

    /// <summary>The rolled files that have been indexed. They seldom change, so only an update that verifies looks at them again.</summary>
    private readonly HashSet<string> _done = [];

    /// <summary>Deletes the index of the files that are gone, so that it keeps nothing that they held.</summary>
    public static void DeleteOrphans(string directory)
    {
        foreach (var file in IndexFiles.List(directory).Where(file => !File.Exists(Path.Combine(directory, file.Data))))
        {
            File.Delete(file.Path);
        }
    }

    public IndexResult Update(IndexSettings settings)
    {
        string directory = Path.GetDirectoryName(activePath)!;
        List<string> files = [.. ChannelFiles.List(directory, Path.GetFileName(activePath))];
        int updated = 0, repacked = 0;
        _done.IntersectWith(files);

        // The file that rolled last goes before the active one, whose parts it takes over.
        files.Reverse();
        files.Reverse(0, files is [var first, _, ..] && first == activePath ? 2 : 0);
        foreach (string path in files.Where(path => IsDue(path, settings)))
        {
            try
            {
                repacked += settings.Repacks && Repacking.Run(path, activePath, settings.Cancellation) ? 1 : 0;
                using IDisposable held = IndexFiles.LockOf(activePath, Permissions.Of(path)).Acquire(settings.Cancellation);
                updated += new FileIndexer(path, activePath, settings).Update() ? 1 : 0;
                _done.Add(path);
            }
            catch (InputException error)
            {
                _refused[path] = error.Message;
                IndexFiles.Delete(path);
            }
            catch (IOException) when (!File.Exists(path))
            {
                // Compression or retention has taken the file, and its index with it.
            }
        }

        HashSet<string> names = [.. files.Select(path => Path.GetFileName(path))];
        return new IndexResult
        {
            Channel = Path.GetFileName(activePath),
            Files = files.Count,
            FilesUpdated = updated,
            FilesRepacked = repacked,
            DataBytes = files.Sum(SizeOf),
            IndexBytes = IndexFiles.List(directory).Where(file => names.Contains(file.Data)).Sum(file => SizeOf(file.Path)),
            Warnings = [.. _refused.Values],
        };
    }

    private bool IsDue(string path, IndexSettings settings) =>
        !_refused.ContainsKey(path)
        && (settings.Verifies || path == activePath || !_done.Contains(path) || !File.Exists(IndexSeal.PathFor(path)))
        && (!settings.IsLazy || SizeOf(path) >= LeastLazyBytes);

    private static long SizeOf(string path) => new FileInfo(path) is { Exists: true } file ? file.Length : 0;
}
