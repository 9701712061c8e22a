using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using JsonEngine.Simd;

namespace JsonEngine.Loading;

/// <summary>
/// Finds the lead of a key that was not the predicted one, by a hash of its first 16 bytes up to the colon. The hash stays in
/// general registers: the branch on the value's type waits for it, and with shuffled keys that wait is most of the time.
/// </summary>
internal unsafe struct LeadTable(int fieldCount)
{
    private const int MissesBeforeUse = 32;

    private static readonly Lead[] None = new Lead[2];

    private Lead[] _leads = None;
    private ulong _lowFactor;
    private ulong _highFactor;
    private int _shift = 63;
    private int _missesLeft = MissesBeforeUse;

    /// <summary>The only lead that the bytes can match.</summary>
    [MethodImpl(Hot.Inline)]
    public readonly ref Lead CandidateFor(byte* p)
    {
        ulong low = BinaryPrimitives.ReadUInt64LittleEndian(new ReadOnlySpan<byte>(p, 8));
        ulong high = BinaryPrimitives.ReadUInt64LittleEndian(new ReadOnlySpan<byte>(p + 8, 8));
        ulong lowMask = BeforeColon(low), highMask = BeforeColon(high) & (ulong)((long)lowMask >> 63);
        ulong hash = (low & lowMask) * _lowFactor + (high & highMask) * _highFactor;
        return ref Unchecked.At(_leads, (nuint)(hash >> _shift));
    }

    /// <summary>Many misses change the hash, which parts leads that keep evicting each other.</summary>
    [MethodImpl(Hot.Path)]
    public void Remember(byte* start, byte* end, Sink sink)
    {
        if (--_missesLeft < 0)
        {
            int bits = Math.Clamp(BitOperations.Log2((uint)fieldCount) + 6, 7, 11);
            (_leads, _shift, _missesLeft) = (_leads == None ? new Lead[1 << bits] : _leads, 64 - bits, 1 << bits);
            _lowFactor = (ulong)Random.Shared.NextInt64() << 1 | 1;
            _highFactor = (ulong)Random.Shared.NextInt64() << 1 | 1;
        }

        if (_leads != None)
        {
            CandidateFor(start).Learn(new(start, (int)(end - start)), sink);
        }
    }

    // Ones up to the first colon, whose top bit is left clear. All ones if there is no colon.
    [MethodImpl(Hot.Inline)]
    private static ulong BeforeColon(ulong word)
    {
        word ^= 0x3A3A3A3A3A3A3A3A;
        ulong colons = (word - 0x0101010101010101) & ~word & 0x8080808080808080;
        return (colons - 1) & ~colons;
    }
}
