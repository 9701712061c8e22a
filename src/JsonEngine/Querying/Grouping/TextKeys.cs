using System.Runtime.CompilerServices;
using JsonEngine.Columns;
using JsonEngine.Querying.Kernels;

namespace JsonEngine.Querying.Grouping;

/// <summary>Identifies texts through a loaded column's merged dictionary or, without one, by interning them.</summary>
internal sealed class TextKeys(MergedDictionary? merged) : KeyDictionary
{
    private readonly TextInterner _texts = new();

    public override int IdLimit => (merged?.Pool.Count ?? _texts.Count) + 1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Chunk Decode(ReadOnlySpan<int> ids)
    {
        if (!ids.ContainsAnyExcept(0))
        {
            return new NullChunk(ids.Length);
        }

        var codes = GC.AllocateUninitializedArray<int>(ids.Length);
        var present = new ulong[Bits.WordsFor(ids.Length)];
        for (int row = 0; row < ids.Length; row++)
        {
            codes[row] = Math.Max(ids[row] - 1, 0);
            present[row >> 6] |= (ids[row] == 0 ? 0UL : 1UL) << row;
        }

        ReadOnlyMemory<ulong> validity = ids.Contains(0) ? present : default;
        return new TextChunk(merged?.Pool ?? _texts.ToPool(), new NumericChunk<int>(codes, validity, 0, IdLimit - 2), validity);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Identify(Chunk chunk, Selection rows, Span<int> ids, Scratch scratch)
    {
        var texts = (TextChunk)chunk;
        var entries = texts.Codes is null ? rows.Rows : Widening.As<int>(texts.Codes, scratch, rows);
        if (merged is not null)
        {
            int[] mergedEntries = merged.EntriesOf(texts.Pool);
            for (int i = 0; i < entries.Length; i++)
            {
                ids[i] = mergedEntries[entries[i]] + 1;
            }

            return;
        }

        // A dictionary entry is hashed once, however many rows have it.
        int[] known = scratch.Filled<int>(texts.Pool.Count);
        for (int i = 0; i < entries.Length; i++)
        {
            ref int id = ref known[entries[i]];
            ids[i] = id != 0 ? id : id = _texts.Intern(texts.Pool[entries[i]]) + 1;
        }
    }
}
