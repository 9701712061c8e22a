using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.IO.MemoryMappedFiles;
using Microsoft.Win32.SafeHandles;

namespace JsonEngine.Storage;

/// <summary>
/// A whole file, mapped read-only. A span of it cannot be called back, and would end the process if its pages were gone. So they go
/// only when the file is disposed and every hold has ended, or a while after it is collected.
/// </summary>
internal sealed unsafe class MappedFile : IDisposable
{
    // A span does not keep its memory's owner alive, so a kernel may still be in its last loop when the mapping is collected.
    private static readonly TimeSpan TimeForSpansToEnd = TimeSpan.FromMinutes(1);

    private readonly Lock _gate = new();
    private readonly MemoryMappedViewAccessor _view;
    private readonly byte* _start;
    private readonly string _owner;
    private volatile bool _isDisposed;
    private int _holds = 1;

    /// <param name="file">The file, which may be closed afterwards.</param>
    /// <param name="owner">The public type that is named when the file is used after it was disposed.</param>
    public MappedFile(SafeFileHandle file, string owner)
    {
        using var map = MemoryMappedFile.CreateFromFile(
            file, null, 0, MemoryMappedFileAccess.Read, HandleInheritability.None, leaveOpen: true);
        (Length, _owner) = (RandomAccess.GetLength(file), owner);
        _view = map.CreateViewAccessor(0, Length, MemoryMappedFileAccess.Read);

        // The reference taken here also keeps the handle's own finalizer from unmapping.
        byte* start = null;
        _view.SafeMemoryMappedViewHandle.AcquirePointer(ref start);
        _start = start + _view.PointerOffset;
    }

    ~MappedFile() => UnmapAfter(TimeForSpansToEnd);

    public long Length { get; }

    /// <summary>How long the pages stay after the last hold, where single values are read without one.</summary>
    public TimeSpan Linger { get; init; }

    /// <summary>The address of so many bytes.</summary>
    public byte* AddressOf(long offset, long count)
    {
        Debug.Assert(offset >= 0 && count >= 0 && offset + count <= Length, "The caller checks what a file says of itself.");
        return _isDisposed ? throw new ObjectDisposedException(_owner) : _start + offset;
    }

    /// <summary>Keeps the pages in place until the result is disposed, once.</summary>
    public Lease Hold()
    {
        lock (_gate)
        {
            _holds += _isDisposed ? throw new ObjectDisposedException(_owner) : 1;
            return new Lease(this);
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
                Debug.Assert(_isDisposed, "The file's own hold ends when it is disposed.");
                GC.SuppressFinalize(this);
                UnmapAfter(Linger);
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

    public readonly struct Lease(MappedFile? file) : IDisposable
    {
        public void Dispose() => file?.Release();
    }
}
