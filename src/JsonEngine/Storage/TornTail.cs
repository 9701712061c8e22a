using System.Text;
using System.Text.Json;
using Microsoft.Win32.SafeHandles;

namespace JsonEngine.Storage;

/// <summary>What the lines of a file are known to be, which decides whether an unfinished last one is a sign of a crash.</summary>
internal enum LineKind
{
    Json,
    PerhapsJson,
    Text,
}

/// <summary>Deals with what follows a file's last line break: half a line after a kill, or zeros after a power cut.</summary>
internal static class TornTail
{
    private const int StepBytes = 1 << 16;

    /// <summary>Makes the file end with a line break, and returns its new length. The caller holds the file's lock.</summary>
    public static long Repair(SafeFileHandle file, string path, long length, Disk disk, Action<long>? repaired, LineKind kind)
    {
        if (length == 0 || Disk.Read(file, length - 1, 1) is [(byte)'\n'])
        {
            return length;
        }

        long start = StartOfLastLine(file, length);
        byte[] line = Disk.Read(file, start, (int)Math.Min(length - start, LineLimits.MaxBytes + 1));
        bool isTorn = line is [.., 0] || kind == LineKind.Json || (kind == LineKind.PerhapsJson && StartsRecord(line));
        if (line is [] || !isTorn || (line.Length <= LineLimits.MaxBytes && IsWholeRecord(line)))
        {
            disk.Write(file, "\n"u8, length);
            return length + 1;
        }

        SetAside(file, start, length, path + ".torn", disk);
        disk.Truncate(file, start);
        repaired?.Invoke(length - start);
        return start;
    }

    /// <summary>Whether a last line lacks only its line break, as in a file saved by an editor.</summary>
    public static bool IsWholeRecord(ReadOnlySpan<byte> line)
    {
        line = line.StartsWith(Encoding.UTF8.Preamble) ? line[Encoding.UTF8.Preamble.Length..] : line;
        var reader = new Utf8JsonReader(line, new JsonReaderOptions { MaxDepth = int.MaxValue });
        try
        {
            return reader.Read() && reader.TokenType is JsonTokenType.StartObject or JsonTokenType.StartArray
                && reader.TrySkip() && !reader.Read();
        }
        catch (JsonException)
        {
            return false;
        }
    }

    /// <summary>Whether a line is sound JSON up to where it breaks off, which a CSV row or a log message is not.</summary>
    private static bool StartsRecord(ReadOnlySpan<byte> line)
    {
        line = line.StartsWith(Encoding.UTF8.Preamble) ? line[Encoding.UTF8.Preamble.Length..] : line;
        var reader = new Utf8JsonReader(line, isFinalBlock: false, new JsonReaderState(new() { MaxDepth = int.MaxValue }));
        try
        {
            return reader.Read() && reader.TokenType is JsonTokenType.StartObject or JsonTokenType.StartArray && !reader.TrySkip();
        }
        catch (JsonException)
        {
            return false;
        }
    }

    private static long StartOfLastLine(SafeFileHandle file, long length)
    {
        for (long end = length; end > 0; end -= StepBytes)
        {
            long start = Math.Max(0, end - StepBytes);
            int lineBreak = Disk.Read(file, start, (int)(end - start)).AsSpan().LastIndexOfAny((byte)'\n', (byte)'\r');
            if (lineBreak >= 0)
            {
                return start + lineBreak + 1;
            }
        }

        return 0;
    }

    private static void SetAside(SafeFileHandle file, long start, long end, string asidePath, Disk disk)
    {
        using SafeFileHandle aside = Permissions.Of(file).OpenHandle(asidePath, FileMode.OpenOrCreate);
        long shift = RandomAccess.GetLength(aside) - start;
        for (long offset = start; offset < end; offset += StepBytes)
        {
            disk.Write(aside, Disk.Read(file, offset, (int)Math.Min(StepBytes, end - offset)), offset + shift);
        }

        disk.Write(aside, "\n"u8, end + shift);
        disk.Sync(aside, asidePath);
        disk.SyncDirectory(Path.GetDirectoryName(asidePath)!);
    }
}
