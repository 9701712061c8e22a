namespace JsonEngine.Storage;

/// <summary>
/// Unpacks all the gzip members or zstd frames of a stream, which it closes, and then tells how that stream ended.
/// Damage is an <see cref="InvalidDataException"/>.
/// </summary>
internal abstract class UnpackingStream(Stream packed) : ForwardStream
{
    public abstract string Format { get; }

    /// <summary>Whether the stream ended before the compressed data did, so that an unknown number of records is lost.</summary>
    public bool IsCutShort { get; protected set; }

    /// <summary>Whether the compressed data is followed by something other than padding, such as lines appended as they are.</summary>
    public bool HasTrailingData { get; protected set; }

    protected Stream Packed => packed;

    /// <summary>Reads the rest of the packed stream, as far as it is the zeros with which tapes and archives pad a file.</summary>
    protected bool IsPadding(ReadOnlySpan<byte> unused)
    {
        Span<byte> more = new byte[4096];
        while (!unused.ContainsAnyExcept((byte)0))
        {
            if ((unused = more[..packed.Read(more)]).IsEmpty)
            {
                return true;
            }
        }

        return false;
    }

    protected override void Dispose(bool disposing)
    {
        packed.Dispose();
        base.Dispose(disposing);
    }
}
