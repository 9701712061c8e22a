using System.IO.Compression;

namespace JsonEngine.Storage;

/// <summary>The extension and the streams of each <see cref="FileCompression"/>. A stream closes the one that it wraps.</summary>
internal static class Compressed
{
    public static string ExtensionOf(FileCompression compression) => compression switch
    {
        FileCompression.Gzip => ".gz",
        FileCompression.Zstd => ".zst",
        _ => "",
    };

    public static FileCompression Detect(ReadOnlySpan<byte> firstBytes) => firstBytes switch
    {
        [0x1F, 0x8B, ..] => FileCompression.Gzip,
        [0x28, 0xB5, 0x2F, 0xFD, ..] or [>= 0x50 and <= 0x5F, 0x2A, 0x4D, 0x18, ..] => FileCompression.Zstd,
        _ => FileCompression.None,
    };

    public static Stream Compress(Stream output, FileCompression compression) => compression switch
    {
        FileCompression.Gzip => new GZipStream(output, CompressionLevel.Optimal),
        FileCompression.Zstd => new ZstdWriter(output),
        _ => output,
    };

    public static Stream Decompress(Stream input, FileCompression compression) => compression switch
    {
        FileCompression.Gzip => new GzipReader(input),
        FileCompression.Zstd => new ZstdReader(input),
        _ => input,
    };
}
