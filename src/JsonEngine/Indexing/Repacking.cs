using JsonEngine.Input;
using JsonEngine.Loading;
using JsonEngine.Storage;

namespace JsonEngine.Indexing;

/// <summary>
/// Compresses a rolled zstd file again in small frames. In one frame, as the <c>zstd</c> command and the first release leave it,
/// fetching a row means unpacking all before it. The content stays the same, byte for byte, so no checkpoint notices.
/// </summary>
internal static class Repacking
{
    private const long LeastContentBytes = 4L * ZstdFrames.MaxContentBytes;

    /// <summary>Returns whether the file was replaced.</summary>
    public static bool Run(string path, string activePath, CancellationToken cancellation)
    {
        // A link stands for a file that is not ours to replace.
        if (path == activePath || Path.GetExtension(path) != ".zst" || new FileInfo(path).LinkTarget is not null || !IsWorthIt(path))
        {
            return false;
        }

        using var locks = new RewriteLocks(activePath, Permissions.Of(path), cancellation);
        using var file = Open(path);
        if (file is null)
        {
            return false;
        }

        PendingFile.DeleteAbandoned(path);
        using var output = new PendingFile(path, Disk.Real, Permissions.Of(file.Handle));
        using var content = new ZstdReader(new SourceStream(file, 0) { Cancellation = cancellation });
        try
        {
            using var frames = new ZstdWriter(output.Stream);
            content.CopyTo(frames);
        }
        catch (InvalidDataException)
        {
            return false;
        }

        if (content.IsCutShort || content.HasTrailingData)
        {
            return false;
        }

        DateTime written = File.GetLastWriteTimeUtc(file.Handle);
        file.Dispose();
        output.Commit(path);
        File.SetLastWriteTimeUtc(path, written);
        return true;
    }

    private static bool IsWorthIt(string path)
    {
        using var file = Open(path);
        if (file is null || Compressed.Detect(file.Read(0, 4)) != FileCompression.Zstd
            || ZstdFrames.Find(file.Read, file.Length!.Value) is not null)
        {
            return false;
        }

        // Only unpacking tells the size of the content, and an index that holds has it already.
        if (FileIndex.PartsOf(path, file, FileSource.BlockBytes, default).FirstOrDefault() is { } part)
        {
            using (part)
            {
                return part.Header.Blocks.Length * (long)part.Header.BlockBytes > LeastContentBytes;
            }
        }

        using var content = new ZstdReader(new SourceStream(file, 0));
        byte[] buffer = new byte[LineBuffer.WindowBytes];
        long length = 0;
        try
        {
            while (length <= LeastContentBytes && content.Read(buffer) is > 0 and int count)
            {
                length += count;
            }
        }
        catch (InvalidDataException)
        {
            return false;
        }

        return length > LeastContentBytes;
    }

    private static FileBytes? Open(string path) =>
        Disk.OpenIfPresent(path) is { } file ? new FileBytes(new FileStream(file, FileAccess.Read, bufferSize: 0)) : null;
}
