using System.Buffers;
using JsonEngine.Storage;

namespace JsonEngine.Input;

/// <summary>The content of a zstd file of small frames, read by offset like a plain file. Each thread unpacks what it reads.</summary>
internal sealed class FramedBytes(ByteSource stored, ZstdFrames frames, string name) : ByteSource
{
    // Readers go through a frame from front to back, so each finds the decoder that it left. The oldest is first.
    private readonly List<Cursor> _idle = [];

    public override long? Length => frames.Content[^1];

    public override int Read(Span<byte> buffer, long offset)
    {
        int frame = frames.FrameAt(offset);
        long end = frames.Content[frame + 1];
        var cursor = Take(frame, offset);
        try
        {
            cursor.SkipTo(offset);
            int count = cursor.Read(buffer[..(int)Math.Min(buffer.Length, end - offset)]);
            if (cursor.Offset < end)
            {
                Keep(cursor);
                cursor = null;
            }
            else
            {
                cursor.RequireEnd();
            }

            return count;
        }
        catch (InvalidDataException exception)
        {
            throw DecompressingStream.Damaged(name, "zstd", exception);
        }
        finally
        {
            cursor?.Dispose();
        }
    }

    public override void Dispose()
    {
        _idle.ForEach(cursor => cursor.Dispose());
        base.Dispose();
    }

    private Cursor Take(int frame, long offset)
    {
        lock (_idle)
        {
            if (_idle.Where(cursor => cursor.Frame == frame && cursor.Offset <= offset).MaxBy(cursor => cursor.Offset) is { } nearest)
            {
                _idle.Remove(nearest);
                return nearest;
            }
        }

        var packed = new SourceStream(new PrefixBytes(stored, frames.Stored[frame + 1]), frames.Stored[frame]);
        return new Cursor(new ZstdReader(packed), frame, frames.Content[frame]);
    }

    private void Keep(Cursor cursor)
    {
        lock (_idle)
        {
            _idle.Add(cursor);
            if (_idle.Count > Environment.ProcessorCount + 1)
            {
                _idle[0].Dispose();
                _idle.RemoveAt(0);
            }
        }
    }

    private sealed class Cursor(ZstdReader content, int frame, long offset) : IDisposable
    {
        public int Frame => frame;

        public long Offset { get; private set; } = offset;

        public int Read(Span<byte> buffer)
        {
            int count = content.Read(buffer);
            Offset += count;
            return count > 0 ? count : throw new InvalidDataException("A frame is shorter than it is listed.");
        }

        public void SkipTo(long target)
        {
            byte[] skipped = ArrayPool<byte>.Shared.Rent(Offset < target ? LineBuffer.WindowBytes : 0);
            while (Offset < target)
            {
                Read(skipped.AsSpan(0, (int)Math.Min(skipped.Length, target - Offset)));
            }

            ArrayPool<byte>.Shared.Return(skipped);
        }

        /// <summary>Reading on is also what checks the frame's checksum.</summary>
        public void RequireEnd()
        {
            if (content.Read(stackalloc byte[1]) > 0 || content.IsCutShort || content.HasTrailingData)
            {
                throw new InvalidDataException("A frame does not end where it is listed to.");
            }
        }

        public void Dispose() => content.Dispose();
    }
}
