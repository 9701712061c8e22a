using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace JsonEngine.Storage;

/// <summary>The calls on which durability rests. They are virtual so that tests can make each one fail.</summary>
internal class Disk
{
    /// <summary>Lets other programs read, write, rename and delete a file that we have open, also on Windows.</summary>
    public const FileShare ShareAll = FileShare.ReadWrite | FileShare.Delete;

    public static Disk Real { get; } = new();

    /// <summary>Whether the file system, rather than our code, is what failed.</summary>
    public static bool IsFault(Exception error) => error is IOException or UnauthorizedAccessException;

    public static bool IsAbsence(Exception error) => error is FileNotFoundException or DirectoryNotFoundException;

    public static SafeFileHandle? OpenIfPresent(string path)
    {
        try
        {
            return File.Exists(path) ? File.OpenHandle(path, FileMode.Open, FileAccess.Read, ShareAll) : null;
        }
        catch (IOException error) when (IsAbsence(error))
        {
            return null;
        }
    }

    public static byte[]? ReadIfPresent(string path)
    {
        using SafeFileHandle? file = OpenIfPresent(path);
        return file is null ? null : Read(file, 0, checked((int)RandomAccess.GetLength(file)));
    }

    /// <summary>Reads <paramref name="count"/> bytes, or as many as the file has.</summary>
    public static byte[] Read(SafeFileHandle file, long offset, int count)
    {
        byte[] bytes = new byte[count];
        int filled = 0;
        while (filled < count && RandomAccess.Read(file, bytes.AsSpan(filled), offset + filled) is > 0 and int read)
        {
            filled += read;
        }

        return filled == count ? bytes : bytes[..filled];
    }

    /// <summary>Sets the device to work on a range while the next is being copied, which shortens the sync that follows.</summary>
    public static void StartWriteOut(SafeFileHandle file, long offset, long count)
    {
        if (OperatingSystem.IsLinux())
        {
            _ = Libc.SyncFileRange(file, offset, count, Libc.StartWriteOut);
        }
    }

    public virtual void Write(SafeFileHandle file, ReadOnlySpan<byte> bytes, long offset)
    {
        try
        {
            RandomAccess.Write(file, bytes, offset);
        }
        catch (ArgumentOutOfRangeException error)
        {
            throw new IOException("The file has reached the largest size that the system allows.", error);
        }
    }

    public virtual void Truncate(SafeFileHandle file, long length) => RandomAccess.SetLength(file, length);

    public virtual void Sync(SafeFileHandle file, string path)
    {
        if (OperatingSystem.IsWindows())
        {
            RandomAccess.FlushToDisk(file);
        }
        else
        {
            SyncOnUnix(file, path);
        }
    }

    /// <summary>Renames a file over another, in one step.</summary>
    public virtual void Replace(string source, string target)
    {
        for (int attempt = 1; ; attempt++)
        {
            try
            {
                File.Move(source, target, overwrite: true);
                return;
            }
            catch (Exception error) when (OperatingSystem.IsWindows() && IsFault(error) && attempt < 20)
            {
                // Windows refuses to rename over a file while a reader or a virus scanner has it open.
                Thread.Sleep(10 * attempt);
            }
        }
    }

    /// <summary>Makes a new, renamed or deleted entry durable. Windows has no such call: NTFS journals entries itself.</summary>
    public virtual void SyncDirectory(string directory)
    {
        // A directory that may be written but not read cannot be opened, and so cannot be synced by anyone.
        if (!OperatingSystem.IsWindows() && Libc.Open(directory, flags: 0) is >= 0 and int descriptor)
        {
            using var handle = new SafeFileHandle(descriptor, ownsHandle: true);
            SyncOnUnix(handle, directory);
        }
    }

    /// <summary>Creates a directory and its missing parents, durably.</summary>
    public void CreateDirectory(string directory)
    {
        if (File.Exists(directory))
        {
            throw new IOException($"{directory} is a file, where a directory is needed. Name a directory, or a path that is not taken.");
        }

        if (!Directory.Exists(directory))
        {
            string parent = Path.GetDirectoryName(directory) ?? throw new DirectoryNotFoundException($"There is no drive {directory}.");
            CreateDirectory(parent);
            Directory.CreateDirectory(directory);
            SyncDirectory(parent);
        }
    }

    private static void SyncOnUnix(SafeFileHandle file, string path)
    {
        // On macOS, fsync leaves the data in the drive's cache.
        if (OperatingSystem.IsMacOS() && Libc.Fcntl(file, Libc.FullSyncCommand) == 0)
        {
            return;
        }

        while (Libc.Fsync(file) != 0)
        {
            int error = Marshal.GetLastPInvokeError();
            if (error == Libc.InvalidArgument || error == Libc.NotSupported)
            {
                return;
            }

            if (error != Libc.Interrupted)
            {
                throw new IOException($"{Marshal.GetPInvokeErrorMessage(error)} : '{path}'", error);
            }
        }
    }
}
