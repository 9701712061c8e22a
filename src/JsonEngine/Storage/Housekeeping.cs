namespace JsonEngine.Storage;

/// <summary>Applies retention and compression to the rolled files of one channel. A crash at any point loses no line.</summary>
/// <param name="activePath">The channel's active file.</param>
/// <param name="compression">How rolled files are compressed.</param>
/// <param name="retention">When they are deleted.</param>
/// <param name="expectedConsumer">A consumer that holds files back even before it has saved a checkpoint.</param>
internal sealed class Housekeeping(string activePath, FileCompression compression, RetentionOptions retention, string? expectedConsumer)
{
    public static FileLock LockOf(string activePath, Permissions permissions) =>
        new(StateDirectory.PathFor(activePath, "housekeeping.lock")) { Permissions = permissions };

    /// <summary>Returns the consumer, if any, for whose sake a file was kept beyond the limits.</summary>
    public string? Run(DateTimeOffset now)
    {
        using IDisposable held = LockOf(activePath, Permissions.Of(activePath)).Acquire(CancellationToken.None);
        try
        {
            if (compression != FileCompression.None)
            {
                foreach (RolledFile file in ChannelFiles.Rolled(activePath).Where(file => !file.IsCompressed))
                {
                    Compress(file.Path);
                }
            }
        }
        catch (IOException)
        {
            // On a full disk there is no room to compress, and deleting is what helps.
            DeleteExpired(now);
            throw;
        }

        return DeleteExpired(now);
    }

    private void Compress(string path)
    {
        string target = path + Compressed.ExtensionOf(compression);
        PendingFile.DeleteAbandoned(target);
        using (var input = new FileStream(path, FileMode.Open, FileAccess.Read, Disk.ShareAll))
        using (var output = new PendingFile(target, Disk.Real, Permissions.Of(input.SafeFileHandle)))
        {
            using (Stream compressing = Compressed.Compress(output.Stream, compression))
            {
                input.CopyTo(compressing);
            }

            output.Commit(target);
        }

        // A directory listing that overlaps both the rename and the deletion could miss the file under both names.
        using (FileLock.Of(activePath).Acquire())
        {
            File.Delete(path);
        }

        IndexFiles.Delete(path);
    }

    private string? DeleteExpired(DateTimeOffset now)
    {
        if (!retention.IsEnabled)
        {
            return null;
        }

        Erasures.Tidy(activePath);
        Dictionary<string, ChannelPosition> consumers = ChannelCheckpoint.All(activePath).ToDictionary(c => c.Consumer, c => c.Load());
        if (expectedConsumer is not null)
        {
            consumers.TryAdd(expectedConsumer, ChannelPosition.Start);
        }

        IReadOnlyList<RolledFile> rolled = ChannelFiles.Rolled(activePath);
        long total = SizeOf(activePath) + rolled.Sum(file => SizeOf(file.Path));
        foreach (RolledFile file in rolled)
        {
            if (!(total > retention.MaxBytes || (now.UtcDateTime - file.LastWrite).TotalDays > retention.MaxAgeDays))
            {
                break;
            }

            if (consumers.FirstOrDefault(consumer => !consumer.Value.Finished.Contains(file.Id)).Key is { } behind)
            {
                return behind;
            }

            total -= SizeOf(file.Path);
            File.Delete(file.Path);
            IndexFiles.Delete(file.Path);
        }

        return null;
    }

    private static long SizeOf(string path) => new FileInfo(path) is { Exists: true } file ? file.Length : 0;
}
