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
    public static Chunk Decode(TextPool pool, BitField field, ReadOnlySpan<ulong> words, int width)
    {
        var entries = field.ReadNumbers(words, width, new(0, Math.Max(pool.Count - 1, 0)));
        return entries.Length == 0 || (entries.HasNulls && Bits.Count(entries.Validity.Span) == 0)
            ? new NullChunk(entries.Length)
            : new TextChunk(pool, entries, entries.Validity);
    }

    public override Chunk Decode(BitField field, ReadOnlySpan<ulong> words, int width) => Decode(merged.Pool, field, words, width);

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
