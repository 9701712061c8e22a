using JsonEngine.Storage;

namespace JsonEngine.Indexing;

/// <summary>
/// The index of a directory of JSONL files: a cache of their small columns, which <c>ScanJsonl</c> uses by itself, for any schema.
/// A collector keeps it current in the background. Deleting it changes no answer.
/// </summary>
public static class DirectoryIndex
{
    /// <summary>
    /// Indexes what is new in every channel of a directory, and mends what is damaged. Collectors may go on writing.
    /// A rolled zstd file of over 8 MiB of content in one frame is compressed again in small frames, so that a row can be fetched from it.
    /// </summary>
    /// <exception cref="DirectoryNotFoundException">There is no such directory.</exception>
    /// <exception cref="IOException">The index could not be written.</exception>
    /// <exception cref="UnauthorizedAccessException">The directory is read-only.</exception>
    public static IReadOnlyList<IndexResult> Update(string directory, CancellationToken cancellationToken = default) =>
        Update(directory, new IndexSettings { Cancellation = cancellationToken });

    internal static IReadOnlyList<IndexResult> Update(string directory, IndexSettings settings)
    {
        List<IndexResult> results = [.. ChannelFiles.All(directory).Select(active => new ChannelIndexer(active).Update(settings))];
        ChannelIndexer.DeleteOrphans(directory);
        return results;
    }
}
