using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Apache.Arrow.Memory;
using JsonEngine.Columns;

namespace JsonEngine.Arrow;

/// <summary>Gives Arrow's readers garbage-collected memory, so that a chunk may outlive the batch that it came from.</summary>
internal class HeapAllocator : MemoryAllocator
{
    protected override IMemoryOwner<byte> AllocateInternal(int length, out int bytesAllocated)
    {
        bytesAllocated = length;
        return new Unowned(new byte[length]);
    }

    protected sealed class Unowned(Memory<byte> memory) : IMemoryOwner<byte>
    {
        public Memory<byte> Memory => memory;

        public void Dispose()
        {
        }
    }
}

/// <summary>Memory seen as another element type, with no copy.</summary>
internal sealed class CastMemory<TFrom, TTo>(ReadOnlyMemory<TFrom> source) : MemoryManager<TTo>, ILentMemory
    where TFrom : unmanaged
    where TTo : unmanaged
{
    public bool IsLent => LentMemory.IsLent(source);

    public override Span<TTo> GetSpan() => MemoryMarshal.Cast<TFrom, TTo>(MemoryMarshal.AsMemory(source).Span);

    public override MemoryHandle Pin(int elementIndex = 0) =>
        Math.DivRem((long)elementIndex * Unsafe.SizeOf<TTo>(), Unsafe.SizeOf<TFrom>()) is (var start, 0)
            ? source[(int)start..].Pin()
            : throw new ArgumentOutOfRangeException(nameof(elementIndex), "It lies within one of the source's elements.");

    public override void Unpin()
    {
    }

    protected override void Dispose(bool disposing)
    {
    }
}
