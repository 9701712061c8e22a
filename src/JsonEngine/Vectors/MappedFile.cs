using System.IO.MemoryMappedFiles;
using System.Runtime.InteropServices;

namespace JsonEngine.Vectors;

/// <summary>A whole file, mapped read-only. It stays mapped until it is disposed and every lease has ended.</summary>
internal sealed unsafe class MappedFile : IDisposable
{
    private readonly MemoryMappedViewAccessor _view;

    public MappedFile(FileStream stream)
    {
        using var file =
            MemoryMappedFile.CreateFromFile(stream, null, 0, MemoryMappedFileAccess.Read, HandleInheritability.None, leaveOpen: true);
        _view = file.CreateViewAccessor(0, 0, MemoryMappedFileAccess.Read);
    }

    public VectorBlock BlockAt(long offset, int dimension) =>
        new(dimension, (byte*)_view.SafeMemoryMappedViewHandle.DangerousGetHandle() + _view.PointerOffset + offset);

    public Lease Borrow()
    {
        bool borrowed = false;
        _view.SafeMemoryMappedViewHandle.DangerousAddRef(ref borrowed);
        return new Lease(_view.SafeMemoryMappedViewHandle);
    }

    public void Dispose() => _view.Dispose();

    public readonly struct Lease(SafeHandle? handle) : IDisposable
    {
        public void Dispose() => handle?.DangerousRelease();
    }
}
