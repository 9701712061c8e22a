using System.Buffers;
using System.Collections.Concurrent;
using System.IO.Hashing;
using JsonEngine.Input;
using JsonEngine.Storage;

namespace JsonEngine.Loading;

/// <summary>Finds the parts of a file's index that are true of its bytes as a scan has them.</summary>
internal static class FileIndex
{
    private const int MaxRemembered = 4096;

    /// <summary>Hashes of files that no seal vouches for, as in a copied directory, so that a process takes each only once.</summary>
    private static readonly ConcurrentDictionary<(string Path, FileStamp Stamp, long Start, long End), ulong> Hashes = [];

    /// <summary>Whether the options leave the meaning of every line as the index has it.</summary>
    public static bool Serves(ReadOptions options) => ReadOptions.Default == options with
    {
        SkipBadLines = false,
        MaxThreads = ReadOptions.Default.MaxThreads,
        Progress = null,
        OnWarning = null,
        Cancellation = default,
        BlockBytes = null,
        VectorWidth = ReadOptions.Default.VectorWidth,
    };

    /// <summary>The parts from the first on, as far as they hold. The caller disposes each.</summary>
    public static IEnumerable<PartFile> PartsOf(string path, ByteSource data, int blockBytes, CancellationToken cancellation)
    {
        if (data.OnDisk is not { } file || data.Length is not { } length)
        {
            yield break;
        }

        // In this order: a seal that has followed appends made since the file was opened vouches for its start no less.
        var seal = IndexSeal.Read(path);
        ulong[] trusted = seal is not null && seal.Stamp == FileStamp.Of(file.Handle) ? seal.Parts : [];
        for (int number = 0; seal is not null && PartFile.Open(IndexFiles.PathOfPart(path, number)) is { } part; number++)
        {
            var header = part.Header;
            int blocks = header.BlockBytes == blockBytes && header.Number == number ? header.BlocksWithin(length) : 0;
            if (blocks == 0 || !((number < trusted.Length && trusted[number] == part.Id) || IsTrueOf(header, path, data, cancellation)))
            {
                part.Dispose();
                yield break;
            }

            yield return part;
            if (blocks < PartHeader.MaxBlocks)
            {
                yield break;
            }
        }
    }

    public static bool IsTrueOf(PartHeader part, string path, ByteSource data, CancellationToken cancellation) =>
        part.Coverage == Cover(path, data, part.Coverage.Start, part.Coverage.End, cancellation);

    public static Coverage Cover(string path, ByteSource data, long start, long end, CancellationToken cancellation)
    {
        var stamp = FileStamp.Of(data.OnDisk!.Handle);
        if (!Hashes.TryGetValue((path, stamp, start, end), out ulong hash))
        {
            bool isSettled = stamp.TimeToSettle == TimeSpan.Zero && end <= data.Length;
            hash = Hash(new SourceStream(new PrefixBytes(data, Math.Min(end, data.Length!.Value)), start) { Cancellation = cancellation });
            if (Hashes.Count >= MaxRemembered)
            {
                Hashes.Clear();
            }

            _ = isSettled && Hashes.TryAdd((path, stamp, start, end), hash);
        }

        return new Coverage(start, end, hash);
    }

    private static ulong Hash(SourceStream bytes)
    {
        var hash = new XxHash3();
        byte[] buffer = ArrayPool<byte>.Shared.Rent(LineBuffer.WindowBytes);
        for (int count; (count = bytes.Read(buffer)) > 0;)
        {
            hash.Append(buffer.AsSpan(0, count));
        }

        ArrayPool<byte>.Shared.Return(buffer);
        return hash.GetCurrentHashAsUInt64();
    }
}
