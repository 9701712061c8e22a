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
    public const int StartWriteOut = 2;
    public const int UseHugePages = 14;

    public static int WouldBlock => OperatingSystem.IsLinux() || OperatingSystem.IsAndroid() ? 11 : 35;

    public static int NotSupported => OperatingSystem.IsLinux() || OperatingSystem.IsAndroid() ? 95 : 45;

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
}
