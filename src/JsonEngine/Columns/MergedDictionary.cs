using System.Numerics;
using System.Runtime.CompilerServices;

namespace JsonEngine.Columns;

/// <summary>
/// One numbering for all the texts of a loaded column, whose segments each have a dictionary of their own.
/// With it, grouping joins the segments' groups by number and never hashes or decodes a text again.
/// </summary>
internal sealed class MergedDictionary
{
    private readonly Dictionary<TextPool, int[]> _entries = [];

    private MergedDictionary(List<TextPool> pools, bool isInRowOrder)
    {
        var interner = new TextInterner();
        foreach (var pool in pools)
        {
            _entries[pool] = Intern(pool, interner);
        }

        Pool = interner.ToPool();
        Distinct = isInRowOrder ? new TextChunk(Pool, null, default) : null;
    }

    public TextPool Pool { get; }

    /// <summary>The entries as a column, where they are just the distinct values in order of first appearance; otherwise null.</summary>
    public TextChunk? Distinct { get; }

    /// <summary>Null for a column that repeats too little: its dictionary would be a second copy of it.</summary>
    public static MergedDictionary? TryCreate(Table table, int column)
    {
        var chunks = table.Segments.Select(segment => segment[column]).ToList();
        var pools = chunks.OfType<TextChunk>().Select(chunk => chunk.Pool).Distinct().ToList();
        bool isSmall = pools.Sum(pool => (long)pool.Count) <= table.RowCount / 2 && pools.Sum(pool => (long)pool.Bytes.Length) <= 256 << 20;
        return isSmall ? new MergedDictionary(pools, chunks.All(IsInRowOrder)) : null;
    }

    /// <summary>For each entry of a segment's pool, its entry in <see cref="Pool"/>.</summary>
    public int[] EntriesOf(TextPool pool) => _entries[pool];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] Intern(TextPool pool, TextInterner interner)
    {
        int[] entries = new int[pool.Count];
        for (int entry = 0; entry < entries.Length; entry++)
        {
            entries[entry] = interner.Intern(pool[entry]);
        }

        return entries;
    }

    private static bool IsInRowOrder(Chunk chunk) => chunk is TextChunk { HasNulls: false } texts && texts.Codes switch
    {
        null => true,
        NumericChunk<byte> codes => CountInOrder(codes.Values.Span) == texts.Pool.Count,
        NumericChunk<ushort> codes => CountInOrder(codes.Values.Span) == texts.Pool.Count,
        _ => false,
    };

    // How many different codes there are, or -1 unless each new one is the next in turn.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int CountInOrder<T>(ReadOnlySpan<T> codes)
        where T : unmanaged, INumber<T>
    {
        int count = 0;
        foreach (T value in codes)
        {
            int code = int.CreateTruncating(value);
            if (code > count)
            {
                return -1;
            }

            count += code == count ? 1 : 0;
        }

        return count;
    }
}
