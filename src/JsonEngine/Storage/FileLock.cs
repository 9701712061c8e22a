using System.Diagnostics;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace JsonEngine.Storage;

/// <summary>
/// Mutual exclusion between threads and processes, held on an empty file and released by the system when its holder dies.
/// The data file itself cannot carry the lock: that would shut out its readers, and it is renamed when it rolls.
/// </summary>
internal sealed class FileLock(string path)
{
    private const int SharingViolation = unchecked((int)0x80070020);
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    /// <summary>Those of the lock's file, should it have to be made. Whoever can read it can hold up its users.</summary>
    public Permissions Permissions { get; init; }

    /// <summary>The lock that the writers of a file take.</summary>
    public static FileLock Of(string file, Permissions permissions = default) =>
        new(StateDirectory.PathFor(file, "lock")) { Permissions = permissions };

    /// <summary>Takes the lock, or throws <see cref="IOException"/> when its holder seems stuck.</summary>
    public IDisposable Acquire() => Wait(FileMode.OpenOrCreate, Patience, CancellationToken.None);

    /// <summary>Takes a lock that may rightly be held for long.</summary>
    public IDisposable Acquire(CancellationToken cancellation) => Wait(FileMode.OpenOrCreate, TimeSpan.MaxValue, cancellation);

    /// <summary>Takes the lock if it is free.</summary>
    public IDisposable? TryAcquire() => TryOpen(FileMode.OpenOrCreate);

    /// <summary>Takes the lock if a writer has ever made it. A reader creates nothing, so it works on a read-only directory.</summary>
    public IDisposable? AcquireForReading()
    {
        try
        {
            return File.Exists(path) ? Wait(FileMode.Open, Patience, CancellationToken.None) : null;
        }
        catch (Exception error) when (Disk.IsAbsence(error) || error is UnauthorizedAccessException)
        {
            return null;
        }
    }

    private SafeFileHandle Wait(FileMode mode, TimeSpan patience, CancellationToken cancellation)
    {
        long start = Stopwatch.GetTimestamp();
        while (true)
        {
            if (TryOpen(mode) is { } handle)
            {
                return handle;
            }

            TimeSpan waited = Stopwatch.GetElapsedTime(start);
            if (waited > patience)
            {
                throw new IOException($"Another process has held the lock '{path}' for more than {(int)patience.TotalSeconds} seconds.");
            }

            cancellation.ThrowIfCancellationRequested();
            Thread.Sleep(waited.TotalSeconds < 1 ? 1 : 10);
        }
    }

    private SafeFileHandle? TryOpen(FileMode mode, bool hasMadeDirectory = false)
    {
        SafeFileHandle handle;
        try
        {
            handle = mode == FileMode.Open
                ? File.OpenHandle(path, mode, FileAccess.Read, FileShare.None)
                : Permissions.OpenHandle(path, mode, FileShare.None);
        }
        catch (IOException error) when (Disk.IsAbsence(error) && mode != FileMode.Open && !hasMadeDirectory)
        {
            // If another process has made the directory since, .NET blames the file instead.
            Permissions.CreateDirectory(Path.GetDirectoryName(path)!);
            return TryOpen(mode, hasMadeDirectory: true);
        }
        catch (IOException error) when (error.HResult == (OperatingSystem.IsWindows() ? SharingViolation : Libc.WouldBlock))
        {
            return null;
        }

        // FileShare.None has already taken this lock, unless the application switched .NET's file locking off.
        if (!OperatingSystem.IsWindows()
            && Libc.Flock(handle, Libc.LockExclusiveWithoutWaiting) != 0
            && Marshal.GetLastPInvokeError() == Libc.WouldBlock)
        {
            handle.Dispose();
            return null;
        }

        return handle;
    }
}
