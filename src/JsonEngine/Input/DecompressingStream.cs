using System.IO.Compression;
using JsonEngine.Storage;

namespace JsonEngine.Input;

/// <summary>Unpacks gzip or zstd, known by its first bytes, and notices when the data is cut short or damaged.</summary>
internal sealed class DecompressingStream : ForwardStream
{
    private readonly FileCompression _compression;
    private readonly Feed _feed;
    private readonly Stream _unpacked;
    private readonly string _name;
    private bool _hasEnded;

    private DecompressingStream(Stream packed, FileCompression compression, string name)
    {
        (_compression, _feed, _name) = (compression, new Feed(packed), name);
        _unpacked = Compressed.Decompress(_feed, compression);
    }

    /// <summary>Whether the stream ended before the compressed data did, so that an unknown number of records is lost.</summary>
    public bool IsCutShort { get; private set; }

    public string Format => _compression == FileCompression.Gzip ? "gzip" : "zstd";

    public static DecompressingStream? Open(PeekStream packed, string name) =>
        Compressed.Detect(packed.Peek(4)) is var compression and not FileCompression.None ? new(packed, compression, name) : null;

    public override int Read(Span<byte> buffer)
    {
        try
        {
            int count = _hasEnded ? 0 : _unpacked.Read(buffer);
            if (count == 0 && !_hasEnded && !buffer.IsEmpty)
            {
                _hasEnded = true;
                IsCutShort = _compression == FileCompression.Gzip && _feed.HasEnded && !EndsBetweenMembers();
            }

            return count;
        }
        catch (EndOfStreamException)
        {
            _hasEnded = IsCutShort = true;
            return 0;
        }
        catch (Exception exception) when (exception is InvalidDataException or ZstdSharp.ZstdException)
        {
            throw new InputException(_name, $"{_name} cannot be read: its {Format} data is damaged.", exception);
        }
    }

    protected override void Dispose(bool disposing)
    {
        _unpacked.Dispose();
        base.Dispose(disposing);
    }

    // GZipStream takes cut data for a clean end. One more member, fed after the end, comes out intact only if the last was whole.
    private bool EndsBetweenMembers()
    {
        var probe = "end of the last member"u8;
        var member = new MemoryStream();
        using (var packer = new GZipStream(member, CompressionLevel.Fastest, leaveOpen: true))
        {
            packer.Write(probe);
        }

        member.Position = 0;
        _feed.Source = member;
        Span<byte> echo = stackalloc byte[probe.Length];
        try
        {
            return echo[.._unpacked.ReadAtLeast(echo, echo.Length, throwOnEndOfStream: false)].SequenceEqual(probe);
        }
        catch (InvalidDataException)
        {
            return false;
        }
    }

    private sealed class Feed(Stream source) : ForwardStream
    {
        public Stream Source { get; set; } = source;

        public bool HasEnded { get; private set; }

        public override int Read(Span<byte> buffer)
        {
            int count = Source.Read(buffer);
            HasEnded |= count == 0 && !buffer.IsEmpty;
            return count;
        }
    }
}
