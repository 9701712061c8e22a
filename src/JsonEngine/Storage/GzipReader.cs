using System.IO.Compression;

namespace JsonEngine.Storage;

/// <summary><see cref="GZipStream"/> takes cut data, and whatever follows a member, for a clean end. This tells them apart.</summary>
internal sealed class GzipReader : UnpackingStream
{
    private readonly Feed _feed;
    private readonly GZipStream _unpacked;
    private bool _hasEnded;

    public GzipReader(Stream packed)
        : base(packed)
    {
        _feed = new Feed(packed);
        _unpacked = new GZipStream(_feed, CompressionMode.Decompress);
    }

    public override string Format => "gzip";

    public override int Read(Span<byte> buffer)
    {
        int count = _hasEnded ? 0 : _unpacked.Read(buffer);
        if (count == 0 && !_hasEnded && !buffer.IsEmpty)
        {
            _hasEnded = true;
            HasTrailingData = !_feed.HasEnded && !(_feed.GaveZeros && IsPadding([]));
            IsCutShort = _feed.HasEnded && !EndsBetweenMembers();
        }

        return count;
    }

    protected override void Dispose(bool disposing)
    {
        _unpacked.Dispose();
        base.Dispose(disposing);
    }

    // One more member, fed after the end, comes out intact only if the last was whole.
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

    /// <summary>Gives the zeros at the end of a read by themselves. If unpacking stops within those, nothing else was left over.</summary>
    private sealed class Feed(Stream source) : ForwardStream
    {
        private int _zerosHeld;

        public Stream Source { get; set; } = source;

        public bool HasEnded { get; private set; }

        public bool GaveZeros { get; private set; }

        public override int Read(Span<byte> buffer)
        {
            int count = Math.Min(_zerosHeld, buffer.Length);
            if (count > 0)
            {
                buffer[..count].Clear();
                (_zerosHeld, GaveZeros) = (_zerosHeld - count, true);
                return count;
            }

            count = Source.Read(buffer);
            HasEnded |= count == 0 && !buffer.IsEmpty;
            int beforeZeros = buffer[..count].LastIndexOfAnyExcept((byte)0) + 1;
            GaveZeros = beforeZeros == 0;
            _zerosHeld = GaveZeros ? 0 : count - beforeZeros;
            return count - _zerosHeld;
        }
    }
}
