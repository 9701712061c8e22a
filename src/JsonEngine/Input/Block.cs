using JsonEngine.Storage;

namespace JsonEngine.Input;

/// <summary>A run of whole lines of one file: the unit of parallel reading. It can be read more than once until it is disposed.</summary>
internal abstract class Block : IDisposable
{
    private const int MinBytes = 1 << 20;
    private const int BlocksAFile = 16;
    private const int MaxBufferedBytes = 4 << 20;
    private const int MaxBufferedPieces = 1 << 16;

    /// <summary>The offset in the stored bytes up to which the file is read once this block is. For frames, an estimate.</summary>
    public long End { get; private set; }

    /// <summary>Whether the file has no block after this one.</summary>
    public bool IsLast { get; private set; }

    /// <summary>Whether the last reading met the end of the file within a line.</summary>
    public bool EndedWithinLine { get; private set; }

    /// <summary>
    /// Cuts a text into at least one block, each with the lines that begin in its share of the content. The cuts depend on sizes
    /// alone, so no answer depends on the thread count.
    /// </summary>
    /// <param name="text">The open text.</param>
    /// <param name="start">Where to begin in a seekable text.</param>
    /// <param name="options">The limits.</param>
    /// <param name="buffers">The buffers that disposed blocks have given back.</param>
    public static IEnumerable<Block> Split(InputText text, long start, ReadOptions options, LineBuffers buffers) =>
        text.Seekable is null ? SplitIntoBuffers(text, options, buffers) : SplitIntoRanges(text, start, options);

    public abstract IEnumerable<Lines> Read(LineBuffer scratch);

    public abstract void Dispose();

    /// <summary>The same lines, made cheap to read a second time. It takes this block's place.</summary>
    public virtual Block Held(LineBuffers buffers) => this;

    /// <summary>A block of some lines.</summary>
    /// <param name="records">Their places among the lines that are not blank, in ascending order.</param>
    /// <param name="word">Unless empty: ASCII text, without which a line is left out all the same.</param>
    /// <param name="buffers">Where its memory comes from.</param>
    /// <param name="count">How many lines it has.</param>
    public Block Pick(IReadOnlyList<int> records, ReadOnlySpan<byte> word, LineBuffers buffers, out int count)
    {
        count = 0;
        var picked = new Buffered(buffers.TakeBlock(2 * MinBytes), buffers) { End = End, IsLast = IsLast };
        var scratch = buffers.TakeWindow();
        int record = 0, next = 0;
        foreach (var lines in Read(scratch))
        {
            for (var rest = lines.Span; !rest.IsEmpty && next < records.Count;)
            {
                var start = rest;
                if (!LineText.Trim(LineText.TakeLine(ref rest)).IsEmpty && record++ == records[next])
                {
                    next++;
                    if (MayHold(start[..^rest.Length], word))
                    {
                        picked.Append(start[..^rest.Length]);
                        count++;
                    }
                }
            }

            if (next == records.Count)
            {
                break;
            }
        }

        buffers.Return(scratch);
        return picked;
    }

    // Any letter may be written as an escape, though hardly anyone does.
    private static bool MayHold(ReadOnlySpan<byte> line, ReadOnlySpan<byte> word)
    {
        bool mayHold = line.IndexOf(word) >= 0;
        for (int escape; !mayHold && (escape = line.IndexOf("\\u00"u8)) >= 0; line = line[(escape + 4)..])
        {
            mayHold = line[(escape + 4)..] is [>= (byte)'2' and <= (byte)'7', ..];
        }

        return mayHold;
    }

    private static IEnumerable<Block> SplitIntoRanges(InputText text, long start, ReadOptions options)
    {
        long length = text.Seekable!.Length!.Value;
        long size = options.BlockBytes
            ?? (text.IsCompressed ? ZstdFrames.MaxContentBytes * 2
                : Math.Clamp((length - start + BlocksAFile - 1) / BlocksAFile, MinBytes, options.MaxBlockBytes));
        do
        {
            long end = Math.Min(start + size, length);
            long stored = text.IsCompressed ? (long)((Int128)end * text.Source.Length!.Value / length) : end;
            yield return new Range(text, start, end, options.MaxLineBytes) { End = stored, IsLast = end == length };
            start = end;
        }
        while (start < length);
    }

    private static IEnumerable<Block> SplitIntoBuffers(InputText text, ReadOptions options, LineBuffers buffers)
    {
        int size = options.BlockBytes ?? Math.Min(options.MaxBlockBytes, MaxBufferedBytes);
        Lines lines = default;
        long offset = 0;
        for (bool hasMore = true; hasMore;)
        {
            var block = new Buffered(buffers.TakeBlock(size), buffers);
            long stop = ((offset / size) + 1) * size;
            while (offset < stop && block.Pieces.Count < MaxBufferedPieces && (lines.Length > 0 || (hasMore = text.TryRead(out lines))))
            {
                bool fits = lines.Number > 0 || lines.Length <= stop - offset;
                int length = fits ? lines.Length : LengthToLineEnd(lines.Span, (int)(stop - offset));
                block.Add(lines with { Length = length });
                (offset, lines) = (offset + length, lines with { Start = lines.Start + length, Length = lines.Length - length });
                if (lines.Fault?.Kind == FindingKind.BadLine && !options.SkipBadLines)
                {
                    // Reading ends here anyway, and the rest of a line that is too long may never end.
                    hasMore = false;
                    break;
                }
            }

            (block.End, block.IsLast) = (text.BytesRead, !hasMore);
            yield return block;
        }
    }

    // Up to the end of the line that holds the last of so many bytes.
    private static int LengthToLineEnd(ReadOnlySpan<byte> lines, int bytes)
    {
        var rest = lines[(bytes - 1)..];
        LineText.TakeLine(ref rest);
        return lines.Length - rest.Length;
    }

    /// <summary>A range of a seekable text, which the thread that parses it reads itself, a window at a time.</summary>
    private sealed class Range(InputText text, long start, long end, int maxLineBytes) : Block
    {
        public override IEnumerable<Lines> Read(LineBuffer scratch)
        {
            var splitter = LineSplitter.OfRange(text.Seekable!, start, end, scratch, maxLineBytes);
            while (splitter.TryRead(out var lines))
            {
                yield return lines;
            }

            EndedWithinLine = splitter.EndedWithinLine;
        }

        public override Block Held(LineBuffers buffers)
        {
            if (!text.IsCompressed)
            {
                return this;
            }

            var held = new Buffered(buffers.TakeBlock((int)(end - start)), buffers) { End = End, IsLast = IsLast };
            var scratch = buffers.TakeWindow();
            foreach (var lines in Read(scratch))
            {
                held.Add(lines);
            }

            buffers.Return(scratch);
            return held;
        }

        public override void Dispose()
        {
        }
    }

    /// <summary>Lines that had to be produced in order: by unpacking, transcoding or rearranging, or from a pipe.</summary>
    private sealed class Buffered(LineBuffer buffer, LineBuffers buffers) : Block
    {
        private int _used;

        public List<Lines> Pieces { get; } = [];

        public void Add(Lines lines)
        {
            Pieces.Add(lines with { Start = _used });
            Copy(lines.Span);
        }

        /// <summary>Adds whole lines to the block's only piece.</summary>
        public void Append(ReadOnlySpan<byte> lines)
        {
            Copy(lines);
            Pieces.Clear();
            Pieces.Add(new Lines([], 0, _used));
        }

        public override IEnumerable<Lines> Read(LineBuffer scratch) => Pieces.Select(lines => lines with { Buffer = buffer.Bytes });

        public override void Dispose() => buffers.Return(buffer);

        private void Copy(ReadOnlySpan<byte> bytes)
        {
            buffer.Reserve(_used + bytes.Length, _used, limit: (int)Math.Min(buffer.Capacity * 2L, 1 << 30));
            bytes.CopyTo(buffer.Bytes.AsSpan(_used));
            _used += bytes.Length;
        }
    }
}
