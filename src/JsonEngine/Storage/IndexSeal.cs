using System.IO.Hashing;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace JsonEngine.Storage;

/// <summary>
/// Vouches that some parts of the index were true of a file when it had a certain stamp. A writer that only appends moves the stamp
/// along. After any other change the stamps differ, and a part is believed only once the bytes that it covers have been hashed.
/// </summary>
/// <param name="Stamp">The data file's.</param>
/// <param name="Parts">The checksum of each part's header, in order.</param>
internal sealed record IndexSeal(FileStamp Stamp, ulong[] Parts)
{
    public const string Extension = "seal";

    // "JESEAL", then the version.
    private const ulong Signature = 0x0001_4C41_4553_454A;
    private const int WordsBeforeParts = 5;
    private const int MaxBytes = 1 << 20;

    public static string PathFor(string dataPath) => StateDirectory.IndexPathFor(dataPath, Extension);

    /// <summary>Null where it is missing, damaged or of another version.</summary>
    public static IndexSeal? Read(string dataPath)
    {
        try
        {
            using SafeFileHandle? file = Disk.OpenIfPresent(PathFor(dataPath));
            return file is null ? null : Read(file);
        }
        catch (Exception error) when (Disk.IsFault(error))
        {
            return null;
        }
    }

    /// <summary>Tells the seal of a file that nothing but lines was added to it. The caller holds the writers' lock.</summary>
    public static void Follow(string dataPath, FileStamp before, SafeFileHandle data)
    {
        try
        {
            string path = PathFor(dataPath);
            using var file = File.Exists(path) ? File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite, Disk.ShareAll) : null;
            if (file is not null && Read(file) is { } seal && seal.Stamp == before)
            {
                (seal with { Stamp = FileStamp.Of(data) }).Write(file);
            }
        }
        catch (Exception error) when (Disk.IsFault(error))
        {
            // A seal that lags behind costs its readers time, and a write must not fail for that.
        }
    }

    /// <summary>Writes in place: a reader that meets half a seal finds its checksum wrong, and does without.</summary>
    public void Save(string dataPath, Permissions permissions)
    {
        using SafeFileHandle file = permissions.OpenHandle(PathFor(dataPath), FileMode.OpenOrCreate);
        RandomAccess.SetLength(file, Write(file));
    }

    private static IndexSeal? Read(SafeFileHandle file)
    {
        ReadOnlySpan<byte> bytes = Disk.Read(file, 0, (int)Math.Min(RandomAccess.GetLength(file), MaxBytes));
        return MemoryMarshal.Cast<byte, ulong>(bytes) is [Signature, var length, var written, var changed, var node, .. var parts, var sum]
            && sum == XxHash3.HashToUInt64(bytes[..((WordsBeforeParts + parts.Length) * sizeof(ulong))])
                ? new(new FileStamp((long)length, (long)written, (long)changed, (long)node), parts.ToArray())
                : null;
    }

    private int Write(SafeFileHandle file)
    {
        Span<ulong> words = [Signature, (ulong)Stamp.Length, (ulong)Stamp.Written, (ulong)Stamp.Changed, (ulong)Stamp.Node, .. Parts, 0];
        words[^1] = XxHash3.HashToUInt64(MemoryMarshal.AsBytes(words[..^1]));
        Disk.Real.Write(file, MemoryMarshal.AsBytes(words), 0);
        return words.Length * sizeof(ulong);
    }
}
