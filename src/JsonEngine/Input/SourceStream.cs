using JsonEngine.Storage;

namespace JsonEngine.Input;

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
