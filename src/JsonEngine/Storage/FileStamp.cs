using Microsoft.Win32.SafeHandles;

namespace JsonEngine.Storage;

/// <summary>What the file system says of a file. While it stays the same, so does the content.</summary>
/// <param name="Length">The size in bytes.</param>
/// <param name="Written">The time of the last write, in ticks. A program can set it to anything.</param>
/// <param name="Changed">On Linux the time of the last change of any kind, which no program can set. Elsewhere the same as written.</param>
/// <param name="Node">Tells the file from another that took its name: its inode on Linux, elsewhere the time of its creation.</param>
internal readonly record struct FileStamp(long Length, long Written, long Changed, long Node)
{
    /// <summary>How long a further change might still get the same time, the file system's clock being coarse.</summary>
    public TimeSpan TimeToSettle
    {
        get
        {
            long tick = Changed % TimeSpan.TicksPerSecond == 0 ? 2 * TimeSpan.TicksPerSecond : 20 * TimeSpan.TicksPerMillisecond;
            return TimeSpan.FromTicks(Math.Clamp(Changed + tick - DateTime.UtcNow.Ticks, 0, tick));
        }
    }

    public static FileStamp Of(SafeFileHandle file)
    {
        if (Libc.StatusOf(file) is { } status)
        {
            return new(status.Length, status.Written.Ticks, status.Changed.Ticks, status.Node);
        }

        long written = File.GetLastWriteTimeUtc(file).Ticks;
        return new(RandomAccess.GetLength(file), written, written, OperatingSystem.IsLinux() ? 0 : File.GetCreationTimeUtc(file).Ticks);
    }
}
