namespace JsonEngine.Input;

/// <summary>A stream that can only be read, from start to end.</summary>
internal abstract class ForwardStream : Stream
{
    public sealed override bool CanRead => true;

    public sealed override bool CanSeek => false;

    public sealed override bool CanWrite => false;

    public sealed override long Length => throw new NotSupportedException();

    public sealed override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    public abstract override int Read(Span<byte> buffer);

    public sealed override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public sealed override void Flush()
    {
    }

    public sealed override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public sealed override void SetLength(long value) => throw new NotSupportedException();

    public sealed override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}

/// <summary>The bytes of a source from an offset on.</summary>
internal sealed class SourceStream(ByteSource source, long offset) : ForwardStream
{
    public long Offset { get; private set; } = offset;

    /// <summary>Checked at each read, as skipping one line that has no end would otherwise go on for ever.</summary>
    public CancellationToken Cancellation { get; init; }

    public override int Read(Span<byte> buffer)
    {
        Cancellation.ThrowIfCancellationRequested();
        int wanted = (int)Math.Clamp((source.Length ?? long.MaxValue) - Offset, 0, buffer.Length);
        int count = wanted == 0 ? 0 : source.Read(buffer[..wanted], Offset);
        Offset += count;
        return count;
    }
}
