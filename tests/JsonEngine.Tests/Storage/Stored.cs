using System.IO.Compression;
using System.Text;
using System.Text.Json;
using JsonEngine.Storage;

namespace JsonEngine.Tests.Storage;

/// <summary>Reads what is on disk, as another program would.</summary>
internal static class Stored
{
    public static string[] Lines(string directory, string activeName) =>
        [.. ChannelFiles.List(directory, activeName).SelectMany(path => Text(path).Split('\n', StringSplitOptions.RemoveEmptyEntries))];

    public static JsonElement[] Json(string directory, string activeName) =>
        [.. Lines(directory, activeName).Select(line => JsonElement.Parse(line))];

    public static string Text(string path)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, Disk.ShareAll);
        using var reader = new StreamReader(Path.GetExtension(path) switch
        {
            ".gz" => new GZipStream(file, CompressionMode.Decompress),
            ".zst" => new ZstdSharp.DecompressionStream(file),
            _ => (Stream)file,
        });
        return reader.ReadToEnd();
    }

    /// <summary>What a tail reads from a position, which it moves on.</summary>
    public static string[] NewLines(string path, ref ChannelPosition position)
    {
        using var tail = ChannelTail.Open(path, position);
        var text = new StringBuilder();
        while (tail.Read() is { } lines)
        {
            text.Append(Encoding.UTF8.GetString(lines.Bytes.Span)).Append('\n');
        }

        position = tail.Position;
        return text.ToString().Split('\n', StringSplitOptions.RemoveEmptyEntries);
    }
}
