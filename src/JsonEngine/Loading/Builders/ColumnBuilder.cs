using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using JsonEngine.Columns;
using JsonEngine.Simd;

namespace JsonEngine.Loading;

/// <summary>
/// Collects one column of a segment, and is used again for the next. Every value takes 64 bits and a byte that marks it, so
/// that storing one is two plain writes and a missing one costs nothing. Both are packed when the segment is finished.
/// </summary>
internal abstract class ColumnBuilder
{
    protected const byte Present = 0x80;

    private long[] _values = [];
    private byte[] _marks = [];

    protected long[] Values => _values;

    protected byte[] Marks => _marks;

    public static ColumnBuilder For(ColumnInfo column) => column.Type switch
    {
        ColumnType.Text or ColumnType.Json => new TextBuilder(),
        ColumnType.List => new ListBuilder(new SegmentBuilder(column.Elements!, columns: null)),
        ColumnType.Object => new PresenceBuilder(),
        _ => new NumberBuilder(),
    };

    public static ColumnBuilder ForPresence() => new PresenceBuilder();

    /// <summary>The row must come from <see cref="SegmentBuilder.AddRow"/>, which has made room for it.</summary>
    [MethodImpl(Hot.Inline)]
    public void Set(int row, long value)
    {
        Unchecked.At(_values, (uint)row) = value;
        Unchecked.At(_marks, (uint)row) = Present;
    }

    /// <summary>Takes a multiple of 64 rows.</summary>
    public void Resize(int capacity)
    {
        Array.Resize(ref _values, capacity);
        Array.Resize(ref _marks, capacity);
    }

    /// <summary>Takes back the rows of a bad line.</summary>
    [MethodImpl(Hot.Path)]
    public void Remove(int start, int end)
    {
        for (int row = end - 1; row >= start; row--)
        {
            if (_marks[row] != 0)
            {
                Forget(_values[row]);
                (_values[row], _marks[row]) = (0, 0);
            }
        }
    }

    /// <summary>Makes the chunk, or null if it would hold no value, and starts afresh.</summary>
    public Chunk? Finish(int rows, ChunkMemory memory)
    {
        Chunk? chunk = null;
        int missing = _marks.AsSpan(0, rows).Count((byte)0);
        if (missing < rows)
        {
            chunk = Build(rows, missing == 0 ? default : PackMarks(rows, shift: 0), memory);
            _values.AsSpan(0, rows).Clear();
            _marks.AsSpan(0, rows).Clear();
        }

        Reset();
        return chunk;
    }

    protected abstract Chunk Build(int rows, ReadOnlyMemory<ulong> validity, ChunkMemory memory);

    protected virtual void Forget(long value)
    {
    }

    protected virtual void Reset()
    {
    }

    /// <summary>A bitmap of one bit of each mark, counted from the top.</summary>
    [MethodImpl(Hot.Path)]
    protected ulong[] PackMarks(int rows, int shift)
    {
        var bits = new ulong[Bits.WordsFor(rows)];
        for (int row = 0; row < rows; row += 16)
        {
            var marks = Vector128.Create<byte>(_marks.AsSpan(row)).AsUInt16() << shift;
            bits[row >> 6] |= (ulong)marks.AsByte().ExtractMostSignificantBits() << row;
        }

        return bits;
    }

    private sealed class PresenceBuilder : ColumnBuilder
    {
        protected override Chunk Build(int rows, ReadOnlyMemory<ulong> validity, ChunkMemory memory) => new ObjectChunk(rows, validity);
    }
}
