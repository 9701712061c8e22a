using JsonEngine.Storage;

namespace JsonEngine.Input;

/// <summary>Lets the first bytes of a stream be looked at before they are read.</summary>
internal sealed class PeekStream(Stream inner, int capacity) : ForwardStream
{
    private readonly byte[] _head = GC.AllocateUninitializedArray<byte>(capacity);
    private int _length;
    private int _read;

    public ReadOnlySpan<byte> Head => _head.AsSpan(0, _length);

    /// <summary>Adds what one read gives to <see cref="Head"/>. False when it is full or the stream has ended.</summary>
    public bool PeekMore()
    {
        int count = _length == _head.Length ? 0 : inner.Read(_head.AsSpan(_length));
        _length += count;
        return count > 0;
    }

    public ReadOnlySpan<byte> Peek(int count)
    {
        while (_length < count && PeekMore())
        {
        }

        return Head;
    }

    public override int Read(Span<byte> buffer)
    {
        if (_read == _length)
        {
            return inner.Read(buffer);
        }

        int count = Math.Min(buffer.Length, _length - _read);
        Head.Slice(_read, count).CopyTo(buffer);
        _read += count;
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        inner.Dispose();
        base.Dispose(disposing);
    }
}
