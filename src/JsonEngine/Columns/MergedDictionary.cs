namespace JsonEngine.Columns;

/// <summary>
/// One numbering for all the texts of a loaded column, whose segments each have a dictionary of their own.
/// With it, grouping joins the segments' groups by number and never hashes or decodes a text again.
/// </summary>
internal sealed class MergedDictionary
{
    private readonly Dictionary<TextPool, int[]> _entries = [];

    private MergedDictionary(IEnumerable<TextPool> pools)
    {
        var interner = new TextInterner();
        foreach (var pool in pools)
        {
            int[] entries = _entries[pool] = new int[pool.Count];
            for (int entry = 0; entry < entries.Length; entry++)
            {
                entries[entry] = interner.Intern(pool[entry]);
            }
        }

        Pool = interner.ToPool();
    }

    public TextPool Pool { get; }

    /// <summary>Null for a column that repeats too little: its dictionary would be a second copy of it.</summary>
    public static MergedDictionary? TryCreate(Table table, int column)
    {
        var pools = table.Segments.Select(segment => segment[column]).OfType<TextChunk>().Select(chunk => chunk.Pool).Distinct().ToList();
        bool isSmall = pools.Sum(pool => (long)pool.Count) <= table.RowCount / 2 && pools.Sum(pool => (long)pool.Bytes.Length) <= 256 << 20;
        return isSmall ? new MergedDictionary(pools) : null;
    }

    /// <summary>For each entry of a segment's pool, its entry in <see cref="Pool"/>.</summary>
    public int[] EntriesOf(TextPool pool) => _entries[pool];
}
