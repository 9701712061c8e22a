using System.Runtime.CompilerServices;
using JsonEngine.Columns;
using JsonEngine.Simd;

namespace JsonEngine.Loading;

/// <summary>Arrays. A row's value is the place of its first element.</summary>
internal sealed class ListBuilder(SegmentBuilder elements) : ColumnBuilder
{
    public SegmentBuilder Elements => elements;

    [MethodImpl(Hot.Inline)]
    public void Start(int row) => Set(row, elements.RowCount);

    [MethodImpl(Hot.Path)]
    protected override Chunk Build(int rows, ReadOnlyMemory<ulong> validity, ChunkMemory memory)
    {
        var offsetMemory = memory.Allocate<int>(rows + 1);
        var offsets = offsetMemory.Span;
        var starts = Values.AsSpan(0, rows);
        var marks = Marks.AsSpan(0, rows);
        int next = offsets[rows] = elements.RowCount;
        for (int row = rows - 1; row >= 0; row--)
        {
            // A missing list starts where the next one does. Its own start is zero, so this needs no branch.
            offsets[row] = next = (int)starts[row] | (next & ~((sbyte)marks[row] >> 7));
        }

        return new ListChunk(offsetMemory, elements.Finish(memory), validity);
    }

    protected override void Forget(long value) => elements.Truncate((int)value);

    protected override void Reset() => elements.Discard();
}
