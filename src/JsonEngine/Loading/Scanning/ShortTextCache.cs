using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using JsonEngine.Simd;

namespace JsonEngine.Loading;

/// <summary>
/// Remembers a number for short strings as they stand in the input, so that a model's name costs one hash and one
/// comparison, with no loop and no branch on its length. Each string has one place and evicts what was there. Many misses
/// make the cache grow and change its hash, which parts strings that keep evicting each other.
/// </summary>
internal unsafe struct ShortTextCache()
{
    /// <summary>
    /// A string is kept with its closing quote, in 32 bytes. None has an escape, so whatever matches one has none either.
    /// </summary>
    public const int MaxLength = 31;

    private const int MinBits = 6;
    private const int MaxBits = 12;

    private static readonly Key[] NoKeys = new Key[2];
    private static readonly int[] NoValues = new int[2];

    private Key[] _keys = NoKeys;

    // Plus one, so that an empty place means "not found".
    private int[] _values = NoValues;
    private ulong _lowFactor;
    private ulong _highFactor;
    private int _shift = 63;
    private int _missesLeft;

    private static ReadOnlySpan<long> Masks => [-1, -1, -1, -1, 0, 0, 0, 0];

    /// <summary>The number remembered for a string that is followed by its quote, or -1.</summary>
    [MethodImpl(Hot.Inline)]
    public readonly int Find(byte* text, uint length)
    {
        var (low, high) = Load(text, length);
        nuint place = PlaceOf(low, high);
        ref var key = ref Unchecked.At(_keys, place);
        bool isEqual = ((key.Low ^ low) | (key.High ^ high)) == Vector128<ulong>.Zero;
        return isEqual ? Unchecked.At(_values, place) - 1 : -1;
    }

    [MethodImpl(Hot.Path)]
    public void Remember(byte* text, uint length, int value)
    {
        Debug.Assert(length <= MaxLength && text[length] == '"', "A string is kept with its closing quote.");
        if (--_missesLeft < 0)
        {
            Rearrange();
        }

        var (low, high) = Load(text, length);
        nuint place = PlaceOf(low, high);
        _keys[place] = new Key { Low = low, High = high };
        _values[place] = value + 1;
    }

    public void Clear()
    {
        if (_values != NoValues)
        {
            Array.Clear(_values);
            _missesLeft = Patience;
        }
    }

    private readonly int Patience => _values.Length == 1 << MaxBits ? _values.Length * 4 : _values.Length / 2;

    [MethodImpl(Hot.Inline)]
    private static (Vector128<ulong> Low, Vector128<ulong> High) Load(byte* text, uint length)
    {
        ref byte mask = ref Unchecked.At(MemoryMarshal.AsBytes(Masks), MaxLength - (int)length, MaxLength + 1);
        return ((Vector128.Load(text) & Vector128.LoadUnsafe(ref mask)).AsUInt64(),
            (Vector128.Load(text + 16) & Vector128.LoadUnsafe(ref mask, 16)).AsUInt64());
    }

    [MethodImpl(Hot.Inline)]
    private readonly nuint PlaceOf(Vector128<ulong> low, Vector128<ulong> high)
    {
        var folded = low + high;
        return (nuint)((folded.ToScalar() * _lowFactor + folded.GetElement(1) * _highFactor) >> _shift);
    }

    private void Rearrange()
    {
        int bits = Math.Clamp(64 - _shift + 2, MinBits, MaxBits);
        if (_values.Length < 1 << bits)
        {
            (_keys, _values, _shift) = (new Key[1 << bits], new int[1 << bits], 64 - bits);
        }

        _lowFactor = (ulong)Random.Shared.NextInt64() << 1 | 1;
        _highFactor = (ulong)Random.Shared.NextInt64() << 1 | 1;
        _missesLeft = Patience;
    }

    private struct Key
    {
        public Vector128<ulong> Low;
        public Vector128<ulong> High;
    }
}
