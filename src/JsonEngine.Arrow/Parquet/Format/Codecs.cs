using System.Buffers.Binary;
using System.IO.Compression;
using K4os.Compression.LZ4;
using Snappier;
using ZstdSharp;

namespace JsonEngine.Arrow;

/// <summary>Decompresses pages.</summary>
internal static class Codecs
{
    [ThreadStatic]
    private static Decompressor? _zstd;

    /// <summary>Fills <paramref name="page"/> exactly.</summary>
    public static void Unpack(Codec codec, ArraySegment<byte> packed, Span<byte> page)
    {
        // For an empty page, some writers compress nothing and others write nothing.
        int length = page.IsEmpty ? 0 : codec switch
        {
            Codec.Snappy => Snappy.Decompress(packed, page),
            Codec.Gzip => Gunzip(packed, page),
            Codec.Brotli => BrotliDecoder.TryDecompress(packed, page, out int written) ? written : -1,
            Codec.Zstd => (_zstd ??= new Decompressor()).Unwrap(packed, page),
            Codec.Lz4 when TryHadoopLz4(packed, page) => page.Length,
            Codec.Lz4 or Codec.Lz4Raw => LZ4Codec.Decode(packed, page),
            _ => throw new NotSupportedException($"Its compression is {codec.ToString().ToUpperInvariant()}."),
        };
        if (length != page.Length)
        {
            throw new InvalidDataException("A page does not decompress to its stated length.");
        }
    }

    private static int Gunzip(ArraySegment<byte> packed, Span<byte> page)
    {
        using var gzip = new GZipStream(new MemoryStream(packed.Array!, packed.Offset, packed.Count), CompressionMode.Decompress);
        int length = gzip.ReadAtLeast(page, page.Length, throwOnEndOfStream: false);
        return gzip.ReadByte() < 0 ? length : -1;
    }

    // Under this one name, Hadoop wrote blocks behind both their lengths and other programs wrote a bare block.
    private static bool TryHadoopLz4(ReadOnlySpan<byte> packed, Span<byte> page)
    {
        while (packed.Length >= 8)
        {
            uint length = BinaryPrimitives.ReadUInt32BigEndian(packed), bytes = BinaryPrimitives.ReadUInt32BigEndian(packed[4..]);
            if (length > page.Length || bytes > packed.Length - 8
                || LZ4Codec.Decode(packed.Slice(8, (int)bytes), page[..(int)length]) != length)
            {
                return false;
            }

            packed = packed[(8 + (int)bytes)..];
            page = page[(int)length..];
        }

        return packed.IsEmpty && page.IsEmpty;
    }
}
