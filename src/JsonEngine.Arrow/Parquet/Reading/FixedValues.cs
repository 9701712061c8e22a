using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static JsonEngine.Arrow.PackedIntegers;

namespace JsonEngine.Arrow;

/// <summary>Booleans as bytes, or the bits of 32-bit or 64-bit numbers.</summary>
internal sealed class FixedValues<T>(int capacity) : LeafValues
    where T : unmanaged, IBinaryInteger<T>
{
    private readonly Rented<T> _values = new(capacity);
    private T[] _dictionary = [];

    public ReadOnlySpan<T> Span => _values.Span[..Count];

    private static bool AreBooleans => typeof(T) == typeof(byte);

    public override void Dispose() => _values.Dispose();

    protected override void ReadDictionary(ReadOnlySpan<byte> page, int size) => Read(PageEncoding.Plain, page, _dictionary = new T[size]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void LookUp(ReadOnlySpan<int> codes)
    {
        var values = _values.Span.Slice(Count, codes.Length);
        var dictionary = _dictionary;
        for (int index = 0; index < codes.Length; index++)
        {
            values[index] = dictionary[codes[index]];
        }
    }

    protected override void Read(PageEncoding encoding, ReadOnlySpan<byte> page, int count) =>
        Read(encoding, page, _values.Span.Slice(Count, count));

    private static void Read(PageEncoding encoding, ReadOnlySpan<byte> page, Span<T> values)
    {
        var bytes = MemoryMarshal.AsBytes(values);
        switch (encoding, AreBooleans)
        {
            case (PageEncoding.Plain, true):
                Unpack(page, 1, values);
                break;
            case (PageEncoding.Rle, true):
                ReadRuns(TakeCounted(ref page), 1, values);
                if (values.ContainsAnyExceptInRange(T.Zero, T.One))
                {
                    throw new InvalidDataException("A boolean is neither true nor false.");
                }

                break;
            case (PageEncoding.Plain, false):
                Take(ref page, bytes.Length).CopyTo(bytes);
                break;
            case (PageEncoding.DeltaBinaryPacked, false):
                ReadDeltas(ref page, values);
                break;
            case (PageEncoding.ByteStreamSplit, false):
                JoinStreams(page, Unsafe.SizeOf<T>(), bytes);
                break;
            default:
                throw Unknown(encoding);
        }
    }
}
