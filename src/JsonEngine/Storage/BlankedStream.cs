namespace JsonEngine.Storage;

/// <summary>The content of a file with blank lines where lines were erased, so that every other byte has its old offset.</summary>
internal sealed class BlankedStream(Stream content, IReadOnlyList<Gap> gaps) : ForwardStream
{
    /// <summary>A gap may be longer than a line is allowed to be.</summary>
    private const int LongestBlankLine = 1 << 16;

    private long _offset;
    private int _next;

    public Stream Content => content;

    public override int Read(Span<byte> buffer)
    {
        var gap = _next < gaps.Count ? gaps[_next] : new Gap(long.MaxValue, 0);
        int count;
        if (_offset < gap.Offset)
        {
            count = content.Read(buffer[..(int)Math.Min(buffer.Length, gap.Offset - _offset)]);
        }
        else
        {
            long lineEnd = Math.Min(gap.End, ((_offset / LongestBlankLine) + 1) * LongestBlankLine);
            count = (int)Math.Min(buffer.Length, lineEnd - _offset);
            buffer[..count].Fill((byte)' ');
            buffer[Math.Max(0, count - 1)..count].Fill(_offset + count == lineEnd ? (byte)'\n' : (byte)' ');
            _next += _offset + count == gap.End ? 1 : 0;
        }

        _offset += count;
        return count;
    }

    /// <summary>Only where the content can seek.</summary>
    public void MoveTo(long offset)
    {
        (_offset, _next) = (offset, gaps.Count(gap => gap.End <= offset));
        content.Position = offset - gaps.Sum(gap => Math.Clamp(offset - gap.Offset, 0, gap.Length));
    }

    protected override void Dispose(bool disposing)
    {
        content.Dispose();
        base.Dispose(disposing);
    }
}
