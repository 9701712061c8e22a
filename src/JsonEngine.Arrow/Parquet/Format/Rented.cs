using System.Buffers;

namespace JsonEngine.Arrow;

/// <summary>Uncleared room from the shared pool. Fresh arrays for every page would cost more in page faults than decoding does.</summary>
internal readonly struct Rented<T>(int length) : IDisposable
{
    public ArraySegment<T> Items { get; } = new(ArrayPool<T>.Shared.Rent(length), 0, length);

    public Span<T> Span => Items;

    public void Dispose() => ArrayPool<T>.Shared.Return(Items.Array!);
}
