using System.Buffers;
using System.Text;

namespace JsonEngine.Validation;

/// <summary>Text encoded into a pooled buffer.</summary>
internal readonly ref struct PooledUtf8
{
    private readonly byte[] _buffer;

    public PooledUtf8(ReadOnlySpan<char> text)
    {
        _buffer = ArrayPool<byte>.Shared.Rent(Encoding.UTF8.GetByteCount(text));
        Bytes = _buffer.AsSpan(0, Encoding.UTF8.GetBytes(text, _buffer));
    }

    public ReadOnlySpan<byte> Bytes { get; }

    public void Dispose() => ArrayPool<byte>.Shared.Return(_buffer);
}
