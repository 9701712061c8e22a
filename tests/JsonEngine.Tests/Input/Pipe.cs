using JsonEngine.Storage;

namespace JsonEngine.Tests.Input;

/// <summary>A stream that cannot seek and gives its bytes a piece at a time, perhaps without end.</summary>
internal sealed class Pipe(IEnumerable<byte[]> pieces) : ForwardStream
{
    private readonly IEnumerator<byte[]> _pieces = pieces.GetEnumerator();
    private ReadOnlyMemory<byte> _rest;

    public long BytesGiven { get; private set; }

    public override int Read(Span<byte> buffer)
    {
        _rest = _rest.IsEmpty && _pieces.MoveNext() ? _pieces.Current : _rest;
        int count = Math.Min(buffer.Length, _rest.Length);
        _rest.Span[..count].CopyTo(buffer);
        _rest = _rest[count..];
        BytesGiven += count;
        return count;
    }
}
