using System.Buffers;
using System.IO.MemoryMappedFiles;
using Microsoft.Win32.SafeHandles;

namespace JsonEngine.Arrow;

/// <summary>A file mapped read-only. Its slices keep it mapped, and throw once it is disposed.</summary>
internal sealed unsafe class FileMapping : IDisposable
{
    // A span does not keep its memory's owner alive, so a kernel may still be in its last loop when the mapping is collected.
    private static readonly TimeSpan TimeForSpansToEnd = TimeSpan.FromMinutes(1);

    private readonly MemoryMappedViewAccessor _view;
    private readonly byte* _start;
    private int _isDisposed;

    public FileMapping(SafeFileHandle file)
    {
        using var map = MemoryMappedFile.CreateFromFile(
            file, null, 0, MemoryMappedFileAccess.Read, HandleInheritability.None, leaveOpen: true);
        Length = RandomAccess.GetLength(file);
        _view = map.CreateViewAccessor(0, Length, MemoryMappedFileAccess.Read);

        // The reference taken here also keeps the handle's own finalizer from unmapping.
        byte* start = null;
        _view.SafeMemoryMappedViewHandle.AcquirePointer(ref start);
        _start = start + _view.PointerOffset;
    }

    ~FileMapping() => Task.Delay(TimeForSpansToEnd).ContinueWith(_ => Unmap(), TaskScheduler.Default);

    public long Length { get; }

    public Memory<byte> Slice(long offset, int length) => offset >= 0 && length >= 0 && length <= Length - offset
        ? new Window(this, offset, length).Memory
        : throw new InvalidDataException("A batch reaches past the end of the file.");

    public void Dispose()
    {
        Unmap();
        GC.SuppressFinalize(this);
    }

    private void Unmap()
    {
        if (Interlocked.Exchange(ref _isDisposed, 1) == 0 && _start != null)
        {
            _view.SafeMemoryMappedViewHandle.ReleasePointer();
            _view.SafeMemoryMappedViewHandle.Dispose();
        }
    }

    private sealed class Window(FileMapping mapping, long offset, int length) : MemoryManager<byte>
    {
        private byte* Start => mapping._isDisposed == 0 ? mapping._start + offset : throw new ObjectDisposedException(nameof(ArrowFile));

        public override Span<byte> GetSpan() => new(Start, length);

        public override MemoryHandle Pin(int elementIndex = 0) => new(Start + elementIndex, pinnable: this);

        public override void Unpin()
        {
        }

        protected override void Dispose(bool disposing)
        {
        }
    }
}
