using System.Runtime.CompilerServices;

namespace JsonEngine.Loading;

/// <summary>
/// The bytes that usually lead from one value to the next: comma, key, colon and the spaces around them. One program wrote the
/// file, so they are nearly always the same, and a single vector comparison replaces scanning and looking up the key.
/// </summary>
internal unsafe struct KeyPrediction()
{
    private const int Capacity = 32;

    // A key that is sometimes left out or added must not displace the usual one.
    private const int Patience = 16;

    private Pattern _pattern;
    private uint _mask;
    private uint _expected = 1;
    private int _patience;

    public uint Length { get; private set; }

    /// <summary>The key that the bytes name. Set whenever they match.</summary>
    public Slot Slot { get; private set; } = null!;

    [MethodImpl(Hot.Inline)]
    public bool Matches<TScan>(byte* p)
        where TScan : struct, IByteScan => (TScan.Equal32(p, ref _pattern[0]) & _mask) == _expected;

    /// <summary>Notes that other bytes came, which replace the prediction if that keeps happening.</summary>
    [MethodImpl(Hot.Inline)]
    public void Miss(byte* start, byte* end, Slot slot)
    {
        if (--_patience < 0)
        {
            Learn(new ReadOnlySpan<byte>(start, (int)(end - start)), slot);
        }
    }

    /// <summary>Stops predicting for a number of misses. A branch that always fails costs less than one that fails at random.</summary>
    public void Suspend(int misses) => (_mask, _expected, _patience) = (0, 1, misses);

    [MethodImpl(Hot.Aside)]
    private void Learn(ReadOnlySpan<byte> bytes, Slot slot)
    {
        _patience = Patience;
        if (bytes.TryCopyTo(_pattern))
        {
            _mask = _expected = uint.MaxValue >> (Capacity - bytes.Length);
            (Length, Slot) = ((uint)bytes.Length, slot);
        }
    }

    [InlineArray(Capacity)]
    private struct Pattern
    {
        private byte _first;
    }
}
