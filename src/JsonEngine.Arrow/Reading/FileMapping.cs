using System.Buffers;
using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.IO.MemoryMappedFiles;
using JsonEngine.Columns;
using Microsoft.Win32.SafeHandles;

namespace JsonEngine.Arrow;

/// <summary>
/// A file mapped read-only. Its slices keep it mapped, and throw once it is disposed. A span that was taken before cannot be called
/// back, and would end the process if its pages were gone. So they go only when every hold has ended, and a while after that.
/// </summary>
internal sealed unsafe class FileMapping : IDisposable
{
    // A span does not keep its memory's owner alive, so a kernel may still be in its last loop when the mapping is collected.
    private static readonly TimeSpan TimeForSpansToEnd = TimeSpan.FromMinutes(1);

    // Without a hold, only single values of a finished result are read. Windows cannot wait: it replaces no file that is mapped.
    private static readonly TimeSpan TimeForValuesToBeRead = TimeSpan.FromSeconds(OperatingSystem.IsWindows() ? 0 : 5);

    private readonly Lock _gate = new();
    private readonly MemoryMappedViewAccessor _view;
    private readonly byte* _start;
    private volatile bool _isDisposed;
    private int _holds = 1;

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

    ~FileMapping() => UnmapAfter(TimeForSpansToEnd);

    public long Length { get; }

    public Memory<byte> Slice(long offset, int length) => offset >= 0 && length >= 0 && length <= Length - offset
        ? new Window(this, offset, length).Memory
        : throw new InvalidDataException("A batch reaches past the end of the file.");

    /// <summary>Keeps the pages in place until the result is disposed, once.</summary>
    public IDisposable Hold()
    {
        lock (_gate)
        {
            ObjectDisposedException.ThrowIf(_isDisposed, typeof(ArrowFile));
            _holds++;
            return new Holder(this);
        }
    }

    [SuppressMessage("Usage", "CA1816", Justification = "The last hold does it.")]
    public void Dispose()
    {
        lock (_gate)
        {
            if (!_isDisposed)
            {
                _isDisposed = true;
                Release();
            }
        }
    }

    [SuppressMessage("Usage", "CA1816", Justification = "A hold that is never ended leaves the unmapping to the finalizer.")]
    private void Release()
    {
        lock (_gate)
        {
            if (--_holds == 0)
            {
                Debug.Assert(_isDisposed, "The mapping's own hold ends when it is disposed.");
                GC.SuppressFinalize(this);
                UnmapAfter(TimeForValuesToBeRead);
            }
        }
    }

    private void UnmapAfter(TimeSpan delay) => Task.Delay(delay).ContinueWith(
        _ => Unmap(), CancellationToken.None, TaskContinuationOptions.ExecuteSynchronously, TaskScheduler.Default);

    private void Unmap()
    {
        _isDisposed = true;
        if (_start != null)
        {
            _view.SafeMemoryMappedViewHandle.ReleasePointer();
            _view.SafeMemoryMappedViewHandle.Dispose();
        }
    }

    private sealed class Holder(FileMapping mapping) : IDisposable
    {
        public void Dispose() => mapping.Release();
    }

    private sealed class Window(FileMapping mapping, long offset, int length) : MemoryManager<byte>, ILentMemory
    {
        public bool IsLent => true;

        private byte* Start => mapping._isDisposed ? throw new ObjectDisposedException(nameof(ArrowFile)) : mapping._start + offset;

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
