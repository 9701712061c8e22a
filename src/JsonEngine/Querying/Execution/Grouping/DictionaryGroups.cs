using JsonEngine.Columns;
using JsonEngine.Querying.Kernels;
using JsonEngine.Simd;

namespace JsonEngine.Querying.Grouping;

/// <summary>
/// All rows of a loaded table by one text column. Its dictionary already lists the groups, so a row's code is its slot
/// and nothing is looked up. That matters when there are as many groups as there are sessions or users.
/// </summary>
internal sealed class DictionaryGroups(MergedDictionary dictionary, TextChunk distinct, VectorWidth width) : IGroups
{
    public int Count => distinct.Length;

    public GroupedRows Split(Chunk[] keys, Selection rows, Scratch scratch)
    {
        var texts = (TextChunk)keys[0];
        var slots = scratch.Take<int>(rows.Count);
        switch (texts.Codes)
        {
            case NumericChunk<ushort> codes:
                SlotDigits.Append(slots.Span, 0, codes.Values.Span, 0, width);
                break;
            case NumericChunk<byte> codes:
                SlotDigits.Append(slots.Span, 0, codes.Values.Span, 0, width);
                break;
            default:
                (texts.Codes is null ? rows.Rows : Widening.As<int>(texts.Codes, scratch)).CopyTo(slots.Span);
                break;
        }

        return new GroupedRows(rows, slots, texts.Pool.Count, scratch);
    }

    public SlotGroups Prepare(Chunk[] keys, GroupedRows rows) => new() { Targets = dictionary.EntriesOf(((TextChunk)keys[0]).Pool) };

    public void Locate(List<SlotGroups> wave)
    {
        // The dictionary has told each slot's group.
    }

    public Segment Keys() => new(Count, [distinct]);

    public void Dispose()
    {
    }
}
