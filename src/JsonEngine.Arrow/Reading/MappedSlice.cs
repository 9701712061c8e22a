using System.Buffers;
using JsonEngine.Columns;
using JsonEngine.Storage;

namespace JsonEngine.Arrow;

/// <summary>A part of a mapped file as memory. It keeps the file from being collected, and throws once that is disposed.</summary>
internal sealed unsafe class MappedSlice : MemoryManager<byte>, ILentMemory
{
    private readonly MappedFile _file;
    private readonly long _offset;
    private readonly int _length;

    public MappedSlice(MappedFile file, long offset, int length) => (_file, _offset, _length) =
        offset >= 0 && length >= 0 && length <= file.Length - offset
            ? (file, offset, length)
            : throw new InvalidDataException("A batch reaches past the end of the file.");

    public bool IsLent => true;

    public override Span<byte> GetSpan() => new(_file.AddressOf(_offset, _length), _length);

    public override MemoryHandle Pin(int elementIndex = 0) =>
        new(_file.AddressOf(_offset + elementIndex, _length - elementIndex), pinnable: this);

    public override void Unpin()
    {
    }

    protected override void Dispose(bool disposing)
    {
    }
}
