using System.Diagnostics;
using System.Runtime.InteropServices;

namespace JsonEngine.Collection;

/// <summary>
/// Lines in native memory. The whole capacity is reserved at once, so adding never allocates or copies what is there, while the
/// system backs only the pages that are used and the garbage collector sees none of it. Not thread-safe.
/// </summary>
internal sealed unsafe class NativeBuffer(int usualCapacity)
{
    private const int ClaimBytes = 4096;

    private byte* _bytes;
    private int _capacity;
    private int _claimed;

    public int Length { get; private set; }

    public ReadOnlySpan<byte> Span => new(_bytes, Length);

    public void Add(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length > _claimed - Length)
        {
            Claim(checked(Length + bytes.Length));
        }

        Debug.Assert(Length + bytes.Length <= _claimed && _claimed <= _capacity, "Only reserved memory is written.");
        bytes.CopyTo(new Span<byte>(_bytes + Length, bytes.Length));
        Length += bytes.Length;
    }

    /// <summary>Forgets the lines, and gives back the memory that a huge one took.</summary>
    public void Clear()
    {
        _claimed = Length = 0;
        if (_capacity > usualCapacity)
        {
            Free();
        }
    }

    public void Free()
    {
        NativeMemory.Free(_bytes);
        _bytes = null;
        _capacity = _claimed = Length = 0;
    }

    /// <summary>
    /// The writer's core read this memory last, and leaving the producers' lock waits until each cache line written has come over.
    /// Clearing a page ahead fetches its lines side by side, instead of two or three for every event.
    /// </summary>
    private void Claim(int end)
    {
        if (end > _capacity)
        {
            int capacity = Math.Max(usualCapacity, end);
            _bytes = (byte*)NativeMemory.Realloc(_bytes, (nuint)capacity);
            _capacity = capacity;
        }

        _claimed = end + Math.Min(ClaimBytes, _capacity - end);
        new Span<byte>(_bytes + end, _claimed - end).Clear();
    }
}
