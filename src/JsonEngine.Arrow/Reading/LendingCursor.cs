using System.Buffers;
using Apache.Arrow.Memory;
using JsonEngine.Storage;
using Microsoft.Win32.SafeHandles;

namespace JsonEngine.Arrow;

/// <summary>
/// Lets Arrow's file reader, which only takes a stream, work on a mapping. Right after reading a message's header it asks its allocator
/// for room for the body, and reads the body into that. It is lent the mapped body itself, so that the read has nothing to copy.
/// </summary>
internal sealed class LendingCursor(SafeFileHandle file, MappedFile mapping) : FileCursor(file)
{
    private bool _isAfterHeader;
    private Memory<byte> _lent;

    public MemoryAllocator Allocator => new Lender(this);

    public override int Read(Span<byte> buffer)
    {
        _isAfterHeader = !buffer.Overlaps(_lent.Span) && !buffer.IsEmpty;
        if (_isAfterHeader)
        {
            return base.Read(buffer);
        }

        Position += buffer.Length;
        return buffer.Length;
    }

    private Memory<byte> Lend(int length)
    {
        _isAfterHeader = false;
        return _lent = new MappedSlice(mapping, Position, length).Memory;
    }

    // What is asked for after a body is room to decompress it into.
    private sealed class Lender(LendingCursor cursor) : HeapAllocator
    {
        protected override IMemoryOwner<byte> AllocateInternal(int length, out int bytesAllocated)
        {
            bytesAllocated = length;
            return cursor._isAfterHeader ? new Unowned(cursor.Lend(length)) : base.AllocateInternal(length, out _);
        }
    }
}
