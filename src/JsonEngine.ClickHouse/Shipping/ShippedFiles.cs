using JsonEngine.Input;
using JsonEngine.Storage;

namespace JsonEngine.ClickHouse.Shipping;

/// <summary>Finds the channel that a path stands for, and makes sure that it can be followed line by line.</summary>
internal static class ShippedFiles
{
    public static string ActivePath(string path, string schemaName) =>
        Directory.Exists(path) ? Path.Combine(path, InputPaths.ChannelOf(schemaName))
        : File.Exists(path) || ChannelFiles.Rolled(path).Count > 0 ? path
        : throw new FileNotFoundException($"{path} does not exist.", path);

    /// <summary>The start of the active file, unpacked. Empty if there is none.</summary>
    public static ReadOnlyMemory<byte> Head(string activePath)
    {
        if (Disk.OpenIfPresent(activePath) is not { } handle)
        {
            return default;
        }

        using var file = new FileStream(handle, FileAccess.Read, bufferSize: 0);
        using var content = Compressed.Decompress(file, Compressed.Detect(Disk.Read(handle, 0, 4)));
        byte[] head = new byte[Layouts.SampleBytes];
        return head.AsMemory(0, content.ReadAtLeast(head, head.Length, throwOnEndOfStream: false));
    }

    /// <summary>Any other form would be passed over as so many bad lines, and count as shipped.</summary>
    public static void RequireLines(string activePath)
    {
        var head = Head(activePath);
        using var text = new InputText(activePath, new MemoryBytes(head), ReadOptions.Default);
        if (!text.IsSplittable || (head.Span.IndexOf("\r{"u8) >= 0 && !head.Span.Contains((byte)'\n')))
        {
            throw new InputException(
                activePath,
                $"{activePath} cannot be followed, as it is not UTF-8 with a line feed after each record. "
                + "Ship what 'jsonengine convert' makes of it as .jsonl.");
        }
    }
}
