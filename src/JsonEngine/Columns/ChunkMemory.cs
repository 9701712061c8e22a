using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace JsonEngine.Columns;

/// <summary>
/// Where chunks get their memory. A large load cuts them from a few big arrays, so that they lie in <see cref="HugePages"/>.
/// They are ordinary arrays, collected once no chunk refers to them. Thread-safe.
/// </summary>
internal sealed class ChunkMemory
{
    private const int MinSlabBytes = 3 * HugePages.Bytes;
    private const int MaxSlabBytes = 32 * HugePages.Bytes;
    private const int CacheLine = 64;

    // The unused end of the last slab stays a small share of what was loaded.
    private const int InputBytesPerSlabByte = 24;

    private readonly Lock _gate = new();
    private readonly int _slabBytes;
    private byte[] _slab = [];
    private int _used;

    private ChunkMemory(int slabBytes) => _slabBytes = slabBytes;

    /// <summary>An array for each chunk.</summary>
    public static ChunkMemory Separate { get; } = new(0);

    /// <summary>For chunks that will live and die together.</summary>
    public static ChunkMemory ForLoading(long inputBytes) =>
        OperatingSystem.IsLinux() && inputBytes / InputBytesPerSlabByte >= MinSlabBytes / 2
            ? new((int)Math.Clamp(inputBytes / InputBytesPerSlabByte, MinSlabBytes, MaxSlabBytes))
            : Separate;

    /// <summary>The memory is not cleared.</summary>
    public Memory<T> Allocate<T>(int length)
        where T : unmanaged
    {
        long bytes = (long)length * Unsafe.SizeOf<T>();
        return bytes == 0 || bytes > _slabBytes / 3 ? HugePages.Allocate<T>(length) : new View<T>(Cut((int)bytes)).Memory;
    }

    public Memory<T> Copy<T>(ReadOnlySpan<T> values)
        where T : unmanaged
    {
        var copy = Allocate<T>(values.Length);
        values.CopyTo(copy.Span);
        return copy;
    }

    private ArraySegment<byte> Cut(int bytes)
    {
        lock (_gate)
        {
            if (bytes > _slab.Length - _used)
            {
                _slab = HugePages.Allocate<byte>(_slabBytes);
                _used = (int)(-HugePages.AddressOf(_slab) & (CacheLine - 1));
            }

            var piece = new ArraySegment<byte>(_slab, _used, bytes);
            _used += (bytes + CacheLine - 1) & -CacheLine;
            return piece;
        }
    }

    private sealed class View<T>(ArraySegment<byte> bytes) : MemoryManager<T>
        where T : unmanaged
    {
        public override Span<T> GetSpan() => MemoryMarshal.Cast<byte, T>(bytes.AsSpan());

        public override MemoryHandle Pin(int elementIndex = 0) => bytes.AsMemory(elementIndex * Unsafe.SizeOf<T>()).Pin();

        public override void Unpin()
        {
        }

        protected override void Dispose(bool disposing)
        {
        }
    }
}
