using System.Collections.Concurrent;

namespace JsonEngine.Input;

/// <summary>A run of whole lines of one file: the unit of parallel reading. It can be read more than once until it is disposed.</summary>
internal abstract class Block : IDisposable
{
    private const int MinBytes = 1 << 20;
    private const int BlocksAFile = 16;
    private const int MaxBufferedBytes = 4 << 20;
    private const int MaxBufferedPieces = 1 << 16;

    /// <summary>The offset in the stored bytes up to which the file is read once this block is.</summary>
    public required long End { get; init; }

    /// <summary>Whether the file has no block after this one.</summary>
    public required bool IsLast { get; init; }

    /// <summary>Whether the last reading met the end of the file within a line.</summary>
    public bool EndedWithinLine { get; private set; }

    /// <summary>Cuts a text into at least one block. The cuts depend on its size alone, so no answer depends on the thread count.</summary>
    /// <param name="text">The open text.</param>
    /// <param name="start">Where to begin in a splittable text.</param>
    /// <param name="options">The limits.</param>
    /// <param name="buffers">The buffers that disposed blocks have given back.</param>
    public static IEnumerable<Block> Split(InputText text, long start, ReadOptions options, ConcurrentStack<LineBuffer> buffers) =>
        text.IsSplittable ? SplitIntoRanges(text.Source, start, options) : SplitIntoBuffers(text, options, buffers);

    public abstract IEnumerable<Lines> Read(LineBuffer scratch);

    public abstract void Dispose();

    private static IEnumerable<Block> SplitIntoRanges(ByteSource source, long start, ReadOptions options)
    {
        long length = source.Length!.Value;
        long size = options.BlockBytes ?? Math.Clamp((length - start + BlocksAFile - 1) / BlocksAFile, MinBytes, options.MaxBlockBytes);
        do
        {
            long end = Math.Min(start + size, length);
            yield return new Range(source, start, options.MaxLineBytes) { End = end, IsLast = end == length };
            start = end;
        }
        while (start < length);
    }

    private static IEnumerable<Block> SplitIntoBuffers(InputText text, ReadOptions options, ConcurrentStack<LineBuffer> buffers)
    {
        int size = options.BlockBytes ?? Math.Min(options.MaxBlockBytes, MaxBufferedBytes);
        for (bool hasMore = true; hasMore;)
        {
            var buffer = buffers.TryPop(out var spare) ? spare : new LineBuffer(size + LineBuffer.WindowBytes);
            List<Lines> pieces = [];
            int used = 0;
            while (used < size && pieces.Count < MaxBufferedPieces && (hasMore = text.TryRead(out var lines)))
            {
                buffer.Reserve(used + lines.Length, used, limit: 0);
                lines.Span.CopyTo(buffer.Bytes.AsSpan(used));
                pieces.Add(lines with { Start = used });
                used += lines.Length;
                if (lines.Fault?.Kind == FindingKind.BadLine && !options.SkipBadLines)
                {
                    // Reading ends here anyway, and the rest of a line that is too long may never end.
                    hasMore = false;
                    break;
                }
            }

            yield return new Buffered(buffer, pieces, buffers) { End = text.BytesRead, IsLast = !hasMore };
        }
    }

    /// <summary>Bytes of a plain file, which the thread that parses them reads itself, a window at a time.</summary>
    private sealed class Range(ByteSource source, long start, int maxLineBytes) : Block
    {
        public override IEnumerable<Lines> Read(LineBuffer scratch)
        {
            var splitter = LineSplitter.OfRange(source, start, End, scratch, maxLineBytes);
            while (splitter.TryRead(out var lines))
            {
                yield return lines;
            }

            EndedWithinLine = splitter.EndedWithinLine;
        }

        public override void Dispose()
        {
        }
    }

    /// <summary>Lines that had to be produced in order: by unpacking, transcoding or rearranging, or from a pipe.</summary>
    private sealed class Buffered(LineBuffer buffer, List<Lines> pieces, ConcurrentStack<LineBuffer> buffers) : Block
    {
        public override IEnumerable<Lines> Read(LineBuffer scratch) => pieces.Select(lines => lines with { Buffer = buffer.Bytes });

        public override void Dispose() => buffers.Push(buffer);
    }
}
