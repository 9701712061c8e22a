using JsonEngine.Querying.Kernels;

namespace JsonEngine.Querying.Execution;

/// <summary>What functions keep from one segment to the next, for one run of a plan. Thread-safe.</summary>
internal sealed class RunMemory : IDisposable
{
    private readonly Dictionary<object, object> _kept = [];
    private readonly Scratch _scratch = new();

    public T Of<T>(object owner, Func<T> create)
        where T : class
    {
        lock (_kept)
        {
            return (T)(_kept.TryGetValue(owner, out object? kept) ? kept : _kept[owner] = create());
        }
    }

    /// <summary>An array of zeros, at least so long, that lasts until the run ends.</summary>
    public T[] Zeroed<T>(int length)
        where T : unmanaged
    {
        lock (_kept)
        {
            return _scratch.Filled<T>(length);
        }
    }

    public void Dispose() => _scratch.Dispose();
}
