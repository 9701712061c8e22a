using System.Diagnostics;
using System.Runtime.CompilerServices;
using JsonEngine.Simd;

namespace JsonEngine.Loading;

/// <summary>
/// The bytes that lead up to a value: brace or comma, key, colon and the spaces around them. One program wrote the file, so
/// they are the same each time, and a single vector comparison replaces scanning and looking up the key.
/// </summary>
internal unsafe struct Lead
{
    private const int Capacity = 32;

    private Pattern _pattern;
    private uint _mask;

    // The default value has none, and so matches nothing.
    private uint _maskPlusOne;

    public uint Length { get; private set; }

    /// <summary>The key that the bytes name.</summary>
    public Sink Sink { get; private set; }

    [MethodImpl(Hot.Inline)]
    public bool Matches<TScan>(byte* p)
        where TScan : struct, IByteScan => (TScan.Equal32(p, ref _pattern[0]) & _mask) + 1 == _maskPlusOne;

    /// <summary>Takes on the bytes, unless they are too many.</summary>
    [MethodImpl(Hot.Aside)]
    public void Learn(ReadOnlySpan<byte> bytes, Sink sink)
    {
        Debug.Assert(!bytes.IsEmpty && !bytes.ContainsAny((byte)'\n', (byte)'\r'), "Matching a lead never steps over the end of a line.");
        if (bytes.TryCopyTo(_pattern))
        {
            (Length, Sink) = ((uint)bytes.Length, sink);
            _mask = uint.MaxValue >> (Capacity - (int)Length);
            _maskPlusOne = _mask + 1;
        }
    }

    [InlineArray(Capacity)]
    private struct Pattern
    {
        private byte _first;
    }
}
