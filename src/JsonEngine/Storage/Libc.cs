using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace JsonEngine.Storage;

/// <summary>The few Unix calls that .NET does not offer, or whose errors it does not report.</summary>
internal static partial class Libc
{
    public const int Interrupted = 4;
    public const int InvalidArgument = 22;
    public const int FullSyncCommand = 51;
    public const int LockExclusiveWithoutWaiting = 2 | 4;
    public const int Unlock = 8;
    public const int StartWriteOut = 2;
    public const int UseHugePages = 14;
    public const uint SameUser = uint.MaxValue;

    private const int OfTheHandleItself = 0x1000;
    private const uint BasicStatus = 0x7FF;
    private const uint NeededStatus = 0x3D8;

    private static readonly SafeFileHandle WorkingDirectory = new(-100, ownsHandle: false);
    private static volatile bool _lacksStatx = !OperatingSystem.IsLinux();

    public static int WouldBlock => OperatingSystem.IsLinux() || OperatingSystem.IsAndroid() ? 11 : 35;

    public static int NotSupported => OperatingSystem.IsLinux() || OperatingSystem.IsAndroid() ? 95 : 45;

    /// <summary>Null where the system has no <c>statx</c>, the one form of <c>stat</c> whose layout is the same everywhere.</summary>
    public static FileStatus? StatusOf(SafeFileHandle file) => StatusOf(file, "", OfTheHandleItself);

    /// <inheritdoc cref="StatusOf(SafeFileHandle)"/>
    public static FileStatus? StatusOf(string path) => StatusOf(WorkingDirectory, path, flags: 0);

    [LibraryImport("libc", EntryPoint = "open", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Open(string path, int flags);

    [LibraryImport("libc", EntryPoint = "fsync", SetLastError = true)]
    public static partial int Fsync(SafeFileHandle file);

    [LibraryImport("libc", EntryPoint = "fcntl", SetLastError = true)]
    public static partial int Fcntl(SafeFileHandle file, int command);

    [LibraryImport("libc", EntryPoint = "flock", SetLastError = true)]
    public static partial int Flock(SafeFileHandle file, int operation);

    [LibraryImport("libc", EntryPoint = "sync_file_range")]
    public static partial int SyncFileRange(SafeFileHandle file, long offset, long count, int flags);

    [LibraryImport("libc", EntryPoint = "madvise")]
    public static partial int Madvise(nint address, nint length, int advice);

    [LibraryImport("libc", EntryPoint = "fchown")]
    public static partial int Fchown(SafeFileHandle file, uint user, uint group);

    private static FileStatus? StatusOf(SafeFileHandle origin, string path, int flags)
    {
        try
        {
            return !_lacksStatx && Statx(origin, path, flags, BasicStatus, out FileStatus status) == 0
                && (status.Known & NeededStatus) == NeededStatus
                    ? status
                    : null;
        }
        catch (EntryPointNotFoundException)
        {
            _lacksStatx = true;
            return null;
        }
    }

    [LibraryImport("libc", EntryPoint = "statx", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Statx(SafeFileHandle file, string path, int flags, uint wanted, out FileStatus status);

    [StructLayout(LayoutKind.Explicit, Size = 256)]
    public readonly record struct FileStatus(
        [field: FieldOffset(0)] uint Known,
        [field: FieldOffset(20)] uint User,
        [field: FieldOffset(24)] uint Group,
        [field: FieldOffset(32)] long Node,
        [field: FieldOffset(40)] long Length,
        [field: FieldOffset(96)] Timestamp Changed,
        [field: FieldOffset(112)] Timestamp Written);

    public readonly record struct Timestamp(long Seconds, uint Nanoseconds)
    {
        public long Ticks => DateTime.UnixEpoch.Ticks + (Seconds * TimeSpan.TicksPerSecond) + (Nanoseconds / TimeSpan.NanosecondsPerTick);
    }
}
