using Microsoft.Win32.SafeHandles;

namespace JsonEngine.Input;

/// <summary>Stored bytes, read by offset from any thread.</summary>
internal abstract class ByteSource : IDisposable
{
    /// <summary>The size when the source was opened, so that a file that keeps growing is read to a fixed end. Null for a pipe.</summary>
    public abstract long? Length { get; }

    /// <summary>The file on disk that these bytes are the start of, if they are.</summary>
    public virtual FileBytes? OnDisk => null;

    /// <summary>Reads at least one byte, or none at the end.</summary>
    public abstract int Read(Span<byte> buffer, long offset);

    /// <summary>Reads as many of the bytes at an offset as there are.</summary>
    public byte[] Read(long offset, int count)
    {
        byte[] bytes = new byte[count];
        int filled = new SourceStream(this, offset).ReadAtLeast(bytes, count, throwOnEndOfStream: false);
        return filled == count ? bytes : bytes[..filled];
    }

    public virtual void Dispose()
    {
    }
}

internal sealed class FileBytes(FileStream file) : ByteSource
{
    public SafeFileHandle Handle { get; } = file.SafeFileHandle;

    public override long? Length { get; } = file.Length;

    public override FileBytes OnDisk => this;

    public override int Read(Span<byte> buffer, long offset) => RandomAccess.Read(Handle, buffer, offset);

    public override void Dispose()
    {
        file.Dispose();
        base.Dispose();
    }
}

/// <summary>The start of another source.</summary>
internal sealed class PrefixBytes(ByteSource source, long? length) : ByteSource
{
    /// <summary>Whether disposing this closes the source.</summary>
    public bool OwnsSource { get; init; }

    public override long? Length => length;

    public override FileBytes? OnDisk => source.OnDisk;

    public override int Read(Span<byte> buffer, long offset) => source.Read(buffer, offset);

    public override void Dispose()
    {
        if (OwnsSource)
        {
            source.Dispose();
        }

        base.Dispose();
    }
}

internal sealed class MemoryBytes(ReadOnlyMemory<byte> bytes) : ByteSource
{
    public override long? Length => bytes.Length;

    public override int Read(Span<byte> buffer, long offset)
    {
        int count = Math.Min(buffer.Length, bytes.Length - (int)offset);
        bytes.Span.Slice((int)offset, count).CopyTo(buffer);
        return count;
    }
}

/// <summary>A caller's stream, from where it stood when it was handed over. It stays open.</summary>
internal sealed class SeekableBytes(Stream stream, long origin) : ByteSource
{
    public override long? Length { get; } = Math.Max(0, stream.Length - origin);

    public override int Read(Span<byte> buffer, long offset)
    {
        lock (stream)
        {
            stream.Position = origin + offset;
            return stream.Read(buffer);
        }
    }
}
