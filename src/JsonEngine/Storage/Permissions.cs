using Microsoft.Win32.SafeHandles;

namespace JsonEngine.Storage;

/// <summary>Who may use a file on Unix. A file made from another takes over that one's, and so is never easier to read.</summary>
/// <param name="Mode">The mode, or null for the system's default.</param>
/// <param name="Owner">The user and group, or null for those of this process.</param>
internal readonly record struct Permissions(UnixFileMode? Mode, (uint User, uint Group)? Owner = null)
{
    private const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    public static Permissions Of(SafeFileHandle file) => OperatingSystem.IsWindows()
        ? default
        : new(File.GetUnixFileMode(file), Libc.StatusOf(file) is { } status ? (status.User, status.Group) : null);

    /// <summary>Those of a file if there is one, or else the default.</summary>
    public static Permissions Of(string path)
    {
        try
        {
            return OperatingSystem.IsWindows() || !File.Exists(path)
                ? default
                : new(File.GetUnixFileMode(path), Libc.StatusOf(path) is { } status ? (status.User, status.Group) : null);
        }
        catch (IOException error) when (Disk.IsAbsence(error))
        {
            return default;
        }
    }

    /// <summary>Opens a file for reading and writing. If it has to be created it gets these permissions, and never wider ones.</summary>
    public SafeFileHandle OpenHandle(string path, FileMode mode, FileShare share = Disk.ShareAll)
    {
        if (OperatingSystem.IsWindows() || Mode is not { } wanted || (mode == FileMode.OpenOrCreate && File.Exists(path)))
        {
            return File.OpenHandle(path, mode, FileAccess.ReadWrite, share);
        }

        // Only a stream can be told the mode to create with.
        var options = new FileStreamOptions { Mode = mode, Access = FileAccess.ReadWrite, Share = Disk.ShareAll, UnixCreateMode = Private };
        using (var created = new FileStream(path, options))
        {
            GiveToOwner(created.SafeFileHandle);
            try
            {
                File.SetUnixFileMode(created.SafeFileHandle, wanted | Private);
            }
            catch (Exception error) when (Disk.IsFault(error))
            {
                // Some file systems have no permissions to set.
            }
        }

        return File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite, share);
    }

    /// <summary>Creates a directory for such files, and its missing parents.</summary>
    public void CreateDirectory(string directory)
    {
        if (Owner is null)
        {
            Disk.Real.CreateDirectory(directory);
        }
        else if (!Directory.Exists(directory))
        {
            CreateDirectory(Path.GetDirectoryName(directory)!);
            Disk.Real.CreateDirectory(directory);
            if (Libc.Open(directory, flags: 0) is >= 0 and int descriptor)
            {
                using var handle = new SafeFileHandle(descriptor, ownsHandle: true);
                GiveToOwner(handle);
            }
        }
    }

    // What root writes must stay usable by the service that owns the data. Others may at most choose the group.
    private void GiveToOwner(SafeFileHandle file)
    {
        if (Owner is var (user, group) && Libc.Fchown(file, user, group) != 0)
        {
            _ = Libc.Fchown(file, Libc.SameUser, group);
        }
    }
}
