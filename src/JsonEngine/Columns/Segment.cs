namespace JsonEngine.Columns;

/// <summary>
/// A run of rows, usually tens of thousands, as one chunk a column. It is the unit of loading, of skipping and of
/// parallel work. A scan leaves out the columns that its query does not use.
/// </summary>
internal sealed class Segment(int rowCount, Chunk?[] chunks)
{
    public int RowCount { get; } = rowCount;

    /// <summary>By <see cref="ColumnInfo.Index"/>; null for a column that was not read.</summary>
    public IReadOnlyList<Chunk?> Chunks => chunks;

    /// <summary>For a list's elements that are objects: a clear bit for each that is null. Empty when none is.</summary>
    public ReadOnlyMemory<ulong> Validity { get; init; }

    public Chunk this[int column] => chunks[column] ?? throw new InvalidOperationException($"Column {column} was not read.");

    public Chunk? Find(int column) => chunks[column];

    public bool IsNull(int row) => !Validity.IsEmpty && !Bits.Get(Validity.Span, row);
}
