using JsonEngine.Columns;

namespace JsonEngine.Arrow;

/// <summary>The entries of a Parquet column, worked out from the top of the schema down to a leaf.</summary>
/// <param name="Rows">Each entry's row in the table reached so far, or -1 once something on the way was missing or empty.</param>
/// <param name="Definitions">How many steps of the way were present.</param>
/// <param name="Repetitions">The depth of the list in which the entry is a further element, or 0 where it starts a row.</param>
/// <param name="Depth">How many lists lie on the way.</param>
internal sealed record Levels(int[] Rows, int[] Definitions, int[] Repetitions, int Depth)
{
    public static Levels OfRows(int count) => new([.. Enumerable.Range(0, count)], new int[count], new int[count], 0);

    /// <summary>Steps into an optional field.</summary>
    public Levels Within(Chunk chunk)
    {
        int[] rows = [.. Rows], definitions = [.. Definitions];
        for (int entry = 0; entry < rows.Length; entry++)
        {
            rows[entry] = rows[entry] < 0 || chunk.IsNull(rows[entry]) ? -1 : rows[entry];
            definitions[entry] += rows[entry] < 0 ? 0 : 1;
        }

        return this with { Rows = rows, Definitions = definitions };
    }

    /// <summary>Steps into a list: an entry for each element, and one for each list that has none.</summary>
    public Levels OfElements(ListChunk list)
    {
        List<int> rows = [], definitions = [], repetitions = [];
        var offsets = list.Offsets.Span;
        for (int entry = 0; entry < Rows.Length; entry++)
        {
            var (start, end) = Rows[entry] < 0 ? (0, 0) : (offsets[Rows[entry]], offsets[Rows[entry] + 1]);
            for (int element = start; element < end || element == start; element++)
            {
                rows.Add(element < end ? element : -1);
                definitions.Add(Definitions[entry] + (element < end ? 1 : 0));
                repetitions.Add(element == start ? Repetitions[entry] : Depth + 1);
            }
        }

        return new([.. rows], [.. definitions], [.. repetitions], Depth + 1);
    }
}
