namespace JsonEngine.Columns;

/// <summary>Arrays: row <c>i</c> holds the rows of <see cref="Elements"/> from <c>Offsets[i]</c> to <c>Offsets[i + 1]</c>.</summary>
internal sealed class ListChunk(ReadOnlyMemory<int> offsets, Segment elements, ReadOnlyMemory<ulong> validity)
    : Chunk(offsets.Length - 1, validity)
{
    /// <summary>Starts at zero and ends at the number of elements.</summary>
    public ReadOnlyMemory<int> Offsets { get; } = offsets;

    public Segment Elements { get; } = elements;
}
