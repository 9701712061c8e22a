using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using JsonEngine.Columns;
using JsonEngine.Simd;

namespace JsonEngine.Loading;

/// <summary>
/// Numbers, times and booleans. They are held as integers, which pack smaller, until the segment meets its first fraction.
/// </summary>
internal sealed class NumberBuilder : ColumnBuilder
{
    private bool _holdsDoubles;

    [MethodImpl(Hot.Inline)]
    public void SetWhole(int row, long value) => Set(row, _holdsDoubles ? BitConverter.DoubleToInt64Bits(value) : value);

    [MethodImpl(Hot.Inline)]
    public void SetDouble(int row, double value)
    {
        if (!_holdsDoubles)
        {
            ConvertToDoubles(row);
        }

        Set(row, BitConverter.DoubleToInt64Bits(value));
    }

    protected override Chunk Build(int rows, ReadOnlyMemory<ulong> validity, ChunkMemory memory) =>
        _holdsDoubles
            ? NumericChunks.Wrap<double>(memory.Copy<double>(MemoryMarshal.Cast<long, double>(Values.AsSpan(0, rows))), validity)
            : NumericChunks.Narrow<long>(Values.AsSpan(0, rows), validity, memory);

    protected override void Reset() => _holdsDoubles = false;

    [MethodImpl(Hot.Aside)]
    private void ConvertToDoubles(int rows)
    {
        _holdsDoubles = true;
        foreach (ref long value in Values.AsSpan(0, rows))
        {
            value = BitConverter.DoubleToInt64Bits(value);
        }
    }
}
