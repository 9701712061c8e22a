using System.Buffers;
using System.IO.Compression;

namespace JsonEngine.Otlp;

/// <summary>The bytes that all requests in progress may hold together.</summary>
internal sealed class MemoryBudget(long bytes)
{
    private long _left = bytes;

    public bool TryTake(long count)
    {
        if (Interlocked.Add(ref _left, -count) >= 0)
        {
            return true;
        }

        Return(count);
        return false;
    }

    public void Return(long count) => Interlocked.Add(ref _left, count);
}

/// <summary>One request's body. It counts against the budget as it arrives, and until the request is answered.</summary>
internal sealed class RequestMemory(MemoryBudget budget, int maxBytes) : IDisposable
{
    private byte[] _buffer = ArrayPool<byte>.Shared.Rent(64 << 10);
    private int _length;

    public ArraySegment<byte> Bytes => new(_buffer, 0, _length);

    /// <returns>False when the budget is spent.</returns>
    public async Task<bool> TryReadAsync(Stream body, bool isGzip, CancellationToken cancellation)
    {
        using var unpacked = isGzip ? new GZipStream(body, CompressionMode.Decompress, leaveOpen: true) : null;
        while (await (unpacked ?? body).ReadAsync(_buffer.AsMemory(_length), cancellation).ConfigureAwait(false) is > 0 and int count)
        {
            if (count > maxBytes - _length)
            {
                throw new RequestTooLargeException($"A request may hold at most {maxBytes} bytes after unpacking.");
            }

            if (!budget.TryTake(count))
            {
                return false;
            }

            if ((_length += count) == _buffer.Length)
            {
                Grow();
            }
        }

        return true;
    }

    public void Dispose()
    {
        budget.Return(_length);
        ArrayPool<byte>.Shared.Return(_buffer);
    }

    // One byte beyond the limit shows that it is passed.
    private void Grow()
    {
        byte[] larger = ArrayPool<byte>.Shared.Rent((int)Math.Min(2L * _length, maxBytes + 1L));
        _buffer.CopyTo(larger, 0);
        ArrayPool<byte>.Shared.Return(_buffer);
        _buffer = larger;
    }
}
