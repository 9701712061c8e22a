using System.Runtime.InteropServices;

namespace JsonEngine.Collection;

/// <summary>
/// Lines in native memory. The whole capacity is reserved at once, so adding never allocates or copies what is there, while the
/// system backs only the pages that are used and the garbage collector sees none of it. Not thread-safe.
/// </summary>
internal sealed unsafe class NativeBuffer(int usualCapacity)
{
    private byte* _bytes;
    private int _capacity;

    public int Length { get; private set; }

    public ReadOnlySpan<byte> Span => new(_bytes, Length);

    public void Add(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length > _capacity - Length)
        {
            int capacity = Math.Max(usualCapacity, checked(Length + bytes.Length));
            _bytes = (byte*)NativeMemory.Realloc(_bytes, (nuint)capacity);
            _capacity = capacity;
        }

        bytes.CopyTo(new Span<byte>(_bytes + Length, bytes.Length));
        Length += bytes.Length;
    }

    /// <summary>Forgets the lines, and gives back the memory that a huge one took.</summary>
    public void Clear()
    {
        Length = 0;
        if (_capacity > usualCapacity)
        {
            Free();
        }
    }

    public void Free()
    {
        NativeMemory.Free(_bytes);
        _bytes = null;
        _capacity = Length = 0;
    }
}
