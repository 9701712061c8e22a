namespace JsonEngine.Columns;

/// <summary>A column of any type with no value in this segment. All share one bitmap, so sparse columns cost nothing.</summary>
internal sealed class NullChunk(int length) : Chunk(length, Zeros(Bits.WordsFor(length)))
{
    private static readonly ulong[] SharedZeros = new ulong[4096];

    private static ReadOnlyMemory<ulong> Zeros(int words) =>
        words <= SharedZeros.Length ? SharedZeros.AsMemory(0, words) : new ulong[words];
}
