using System.Collections.Concurrent;

namespace JsonEngine.Input;

/// <summary>The buffers that the blocks of a pass have given back. Thread-safe.</summary>
internal sealed class LineBuffers
{
    private readonly ConcurrentStack<LineBuffer> _spare = [];

    public LineBuffer Take(int capacity = LineBuffer.WindowBytes) => _spare.TryPop(out var spare) ? spare : new LineBuffer(capacity);

    public void Return(LineBuffer buffer) => _spare.Push(buffer);
}
