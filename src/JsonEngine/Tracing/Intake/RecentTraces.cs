using System.Collections;
using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace JsonEngine.Tracing;

/// <summary>The ledgers of the traces seen last, in bounded memory, and a Bloom filter of those that had to be forgotten.</summary>
/// <param name="capacity">The spans and calls of one generation. Two are kept.</param>
internal sealed class RecentTraces(int capacity)
{
    private const int FilterBits = 1 << 27;

    private Dictionary<string, TraceLedger> _newer = [];
    private Dictionary<string, TraceLedger> _older = [];
    private BitArray? _forgotten;
    private long _forgottenUntil;
    private int _growth;

    /// <summary>Nothing at all is known of what ended before this.</summary>
    public long UnreadUntil { get; init; }

    public TraceLedger this[string traceId]
    {
        get
        {
            ref TraceLedger? ledger = ref CollectionsMarshal.GetValueRefOrAddDefault(_newer, traceId, out _);
            return ledger ??= _older.Remove(traceId, out var known) ? known : new TraceLedger();
        }
    }

    /// <summary>
    /// Whether the files must be searched before a span can be judged. A span that repeats a stored one, lies in it or lies round it
    /// began before that one ended, so new work never needs this.
    /// </summary>
    public bool MayLack(TraceSpan span) =>
        !this[span.TraceId].IsWhole && span.StartedAt.UtcTicks is var start
        && (start <= UnreadUntil || (start <= _forgottenUntil && BitsOf(span.TraceId).All(_forgotten!.Get)));

    /// <summary>Makes room if need be. A ledger that was handed out before may be forgotten by this.</summary>
    public void Grow(int entries)
    {
        if ((_growth += entries) < capacity)
        {
            return;
        }

        foreach ((string traceId, TraceLedger ledger) in _older)
        {
            _forgotten ??= new BitArray(FilterBits);
            _forgottenUntil = Math.Max(_forgottenUntil, ledger.End);
            Array.ForEach(BitsOf(traceId), bit => _forgotten[bit] = true);
        }

        (_older, _newer, _growth) = (_newer, [], 0);
    }

    private static int[] BitsOf(string traceId)
    {
        UInt128 hash = XxHash128.HashToUInt128(MemoryMarshal.AsBytes(traceId.AsSpan()));
        return [Bit(hash), Bit(hash >> 32), Bit(hash >> 64), Bit(hash >> 96)];

        static int Bit(UInt128 bits) => (int)((uint)bits % FilterBits);
    }
}
