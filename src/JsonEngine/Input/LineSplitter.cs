namespace JsonEngine.Input;

/// <summary>Cuts a text with one record a line into windows of whole lines. It never holds more of a line than the limit.</summary>
internal sealed class LineSplitter(Stream text, LineBuffer buffer, int maxLineBytes) : ILineSource
{
    // Past the end of a range only one line is left to read.
    private const int Overshoot = 4 << 10;

    private ByteSource? _source;
    private long _stop = long.MaxValue;
    private long _offset;
    private int _start;
    private int _searched;
    private int _end;
    private bool _isDiscarding;
    private bool _followsCarriageReturn;

    /// <summary>Whether the text ended within a line, which later writes may continue.</summary>
    public bool EndedWithinLine { get; private set; }

    private Span<byte> Pending => buffer.Bytes.AsSpan(_start.._end);

    /// <summary>Reads the lines that begin in a range of bytes. Ranges that meet share no line and miss none.</summary>
    public static LineSplitter OfRange(ByteSource source, long start, long end, LineBuffer buffer, int maxLineBytes)
    {
        long offset = Math.Max(0, start - 1);
        return new LineSplitter(new SourceStream(source, offset), buffer, maxLineBytes)
        {
            _source = source,
            _offset = offset,
            _stop = end,
            _isDiscarding = start > 0,
        };
    }

    public bool TryRead(out Lines lines)
    {
        while (true)
        {
            if (_followsCarriageReturn && _start < _end)
            {
                Consume(Pending[0] == '\n' ? 1 : 0);
            }

            if (_offset >= _stop)
            {
                lines = default;
                return false;
            }

            if (_isDiscarding && _start < _end)
            {
                int lineBreak = LineText.IndexOfBreak(Pending);
                _isDiscarding = lineBreak < 0;
                Consume(_isDiscarding ? Pending.Length : lineBreak + 1);
            }
            else if (MeasureWholeLines() is > 0 and int length)
            {
                lines = new Lines(buffer.Bytes, _start, length);
                Consume(length);
                return true;
            }
            else if (Pending.Length > maxLineBytes || (Pending.Length == buffer.Capacity && IsTooLongAhead()))
            {
                _isDiscarding = true;
                Consume(Pending.Length);
                lines = Lines.TooLong(maxLineBytes);
                return true;
            }
            else if (!Fill())
            {
                return TryReadLastLine(out lines);
            }
        }
    }

    private int MeasureWholeLines()
    {
        var pending = Pending;
        int last = pending[_searched..].LastIndexOfAny((byte)'\n', (byte)'\r');
        if (last < 0)
        {
            _searched = pending.Length;
            return 0;
        }

        int lastOwned = (int)Math.Min(_searched + last, _stop - 1 - _offset);
        return lastOwned + LineText.IndexOfBreak(pending[lastOwned..]) + 1;
    }

    // Before the buffer grows for a line of a file, a look ahead tells whether that memory would be spent in vain.
    private bool IsTooLongAhead()
    {
        if (_source is null)
        {
            return false;
        }

        var ahead = new SourceStream(_source, _offset + Pending.Length);
        Span<byte> window = stackalloc byte[32 << 10];
        long length = Pending.Length;
        for (int count, lineBreak = -1; lineBreak < 0 && length <= maxLineBytes && (count = ahead.Read(window)) > 0;)
        {
            lineBreak = LineText.IndexOfBreak(window[..count]);
            length += lineBreak < 0 ? count : lineBreak;
        }

        return length > maxLineBytes;
    }

    private void Consume(int count)
    {
        _followsCarriageReturn = count > 0 && Pending[count - 1] == '\r';
        _start += count;
        _offset += count;
        _searched = 0;
    }

    // At most one byte more than the limit is ever pending, so every line that ends within the buffer is short enough.
    private bool Fill()
    {
        int held = Pending.Length;
        if (_start > 0)
        {
            Pending.CopyTo(buffer.Bytes);
            (_start, _end) = (0, held);
        }

        buffer.Reserve(held + 1, held, maxLineBytes + 1);
        int room = Math.Min(Math.Min(buffer.Capacity, maxLineBytes + 1) - held, LineBuffer.WindowBytes);
        long wanted = Math.Max(_stop - _offset - held, Math.Max(held, Overshoot));
        int count = text.Read(buffer.Bytes.AsSpan(held, (int)Math.Min(room, wanted)));
        _end += count;
        return count > 0;
    }

    private bool TryReadLastLine(out Lines lines)
    {
        _stop = _offset;
        EndedWithinLine = _start < _end;
        buffer.Bytes[_end] = (byte)'\n';
        lines = LineText.IsUnfinished(LineText.Trim(Pending)) ? Lines.Cut() : new Lines(buffer.Bytes, _start, Pending.Length + 1);
        return EndedWithinLine;
    }
}
