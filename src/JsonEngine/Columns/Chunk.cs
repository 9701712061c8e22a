namespace JsonEngine.Columns;

/// <summary>
/// The values of one column in one segment. Immutable. A missing value is a clear bit in <see cref="Validity"/>
/// and a zero in the data, so sums need no mask. A field of a missing object is missing too.
/// </summary>
internal abstract class Chunk(int length, ReadOnlyMemory<ulong> validity)
{
    public int Length { get; } = length;

    /// <summary>Exactly <see cref="Bits.WordsFor"/> words with a set bit for each value, or empty when none is missing.</summary>
    public ReadOnlyMemory<ulong> Validity { get; } = validity;

    public bool HasNulls => !Validity.IsEmpty;

    public bool IsNull(int row) => HasNulls && !Bits.Get(Validity.Span, row);
}
