using System.Buffers;
using System.Collections.Concurrent;

namespace JsonEngine.Input;

/// <summary>
/// The buffers that the blocks of a pass have given back. Thread-safe. Those for whole blocks outlast the pass in the shared pool,
/// since touching fresh memory costs about as much as unpacking into it.
/// </summary>
internal sealed class LineBuffers : IDisposable
{
    private readonly ConcurrentStack<LineBuffer> _windows = [], _blocks = [];

    public LineBuffer TakeWindow() => _windows.TryPop(out var spare) ? spare : new LineBuffer();

    /// <summary>One that will likely hold so many bytes.</summary>
    public LineBuffer TakeBlock(int capacity) =>
        _blocks.TryPop(out var spare) ? spare : new LineBuffer(ArrayPool<byte>.Shared.Rent(capacity + LineBuffer.WindowBytes));

    public void Return(LineBuffer buffer) => (buffer.Lent is null ? _windows : _blocks).Push(buffer);

    public void Dispose()
    {
        while (_blocks.TryPop(out var spare))
        {
            ArrayPool<byte>.Shared.Return(spare.Lent!);
        }
    }
}
