using System.Runtime.CompilerServices;
using JsonEngine.Columns;
using JsonEngine.Querying.Kernels;

namespace JsonEngine.Querying.Grouping;

/// <summary>The texts of a loaded column, by their entries in its merged dictionary.</summary>
internal sealed class DictionaryCoding(MergedDictionary merged) : KeyCoding
{
    public MergedDictionary Merged => merged;

    public override ulong Limit => (ulong)merged.Pool.Count + 1;

    public override bool IsFixed => true;

    /// <summary>A chunk of the pool's entries, given each plus one, or zero where missing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Chunk Decode(TextPool pool, ReadOnlySpan<ulong> codes)
    {
        if (!codes.ContainsAnyExcept(0UL))
        {
            return new NullChunk(codes.Length);
        }

        var entries = GC.AllocateUninitializedArray<int>(codes.Length);
        for (int row = 0; row < codes.Length; row++)
        {
            entries[row] = Math.Max((int)codes[row] - 1, 0);
        }

        var validity = ValidityOf(codes);
        return new TextChunk(pool, new NumericChunk<int>(entries, validity, 0, pool.Count - 1), validity);
    }

    public override Chunk Decode(Span<ulong> codes) => Decode(merged.Pool, codes);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Begin(KeyCodes codes)
    {
        var texts = (TextChunk)codes.Chunk;
        var entries = TextKernels.EntriesOf(texts, codes.Rows, codes.Scratch);
        int[] mergedEntries = merged.EntriesOf(texts.Pool);
        var values = codes.Values;
        for (int i = 0; i < entries.Length; i++)
        {
            values[i] = (uint)mergedEntries[entries[i]] + 1;
        }

        codes.MarkMissing();
    }
}
