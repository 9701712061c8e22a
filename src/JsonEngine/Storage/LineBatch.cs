namespace JsonEngine.Storage;

/// <summary>Runs of whole lines on their way to a file. What has become durable is taken off the front, so a retry repeats nothing.</summary>
internal sealed class LineBatch
{
    private readonly Queue<ReadOnlyMemory<byte>> _runs = new();
    private int _consumedOfFirst;

    /// <summary>The bytes still to be written.</summary>
    public long Length { get; private set; }

    public void Add(ReadOnlyMemory<byte> lines)
    {
        if (!lines.IsEmpty)
        {
            _runs.Enqueue(lines);
            Length += lines.Length;
        }
    }

    /// <summary>The runs that make up the first <paramref name="length"/> bytes.</summary>
    public IEnumerable<ReadOnlyMemory<byte>> Take(long length)
    {
        int skipped = _consumedOfFirst;
        foreach (ReadOnlyMemory<byte> run in _runs)
        {
            if (length == 0)
            {
                break;
            }

            int count = (int)Math.Min(run.Length - skipped, length);
            yield return run.Slice(skipped, count);
            length -= count;
            skipped = 0;
        }
    }

    /// <summary>The length of as many whole lines as fit in <paramref name="room"/> bytes.</summary>
    public long WholeLinesWithin(long room)
    {
        if (room >= Length)
        {
            return Length;
        }

        long length = 0;
        foreach (ReadOnlyMemory<byte> run in Take(Math.Max(room, 0)))
        {
            length += run.Span.LastIndexOf((byte)'\n') + 1;
        }

        return length;
    }

    public int FirstLineLength() => _runs.Peek().Span[_consumedOfFirst..].IndexOf((byte)'\n') + 1;

    public void Consume(long length)
    {
        Length -= length;
        length += _consumedOfFirst;
        while (_runs.TryPeek(out ReadOnlyMemory<byte> run) && run.Length <= length)
        {
            length -= _runs.Dequeue().Length;
        }

        _consumedOfFirst = (int)length;
    }
}
