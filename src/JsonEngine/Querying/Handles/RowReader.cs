using JsonEngine.Columns;
using JsonEngine.CompilerServices;

namespace JsonEngine.Querying.Handles;

/// <summary>
/// A segment as row views read it. Reading a column that the segment lacks gives a stand-in and is noted: that is how
/// a query learns which columns a selector needs.
/// </summary>
internal sealed class RowReader(TableSchema schema, Segment segment)
{
    public TableSchema Schema => schema;

    /// <summary>The absent columns that were asked for; null while there is none.</summary>
    public SortedSet<int>? Lacking { get; private set; }

    /// <summary>Calls a selector on stand-ins alone, to learn its columns before any row is read.</summary>
    public static SortedSet<int> Preview<T>(TableSchema schema, Func<RowCursor, T> selector, out T result)
    {
        var reader = new RowReader(schema, new Segment(1, new Chunk?[schema.Columns.Count]));
        try
        {
            result = selector(new RowCursor(reader, 0));
        }
        catch (Exception)
        {
            // Stand-ins may not suit the selector. A fault of its own comes again with real rows.
            result = default!;
        }

        return reader.Lacking ?? [];
    }

    public bool IsSkipped(int column) => Find(column) is null;

    public Chunk? Find(int column)
    {
        var chunk = segment.Find(column);
        if (chunk is null)
        {
            (Lacking ??= []).Add(column);
        }

        return chunk;
    }

    /// <summary>Calls a selector on a row. False when it met a stand-in, so that its result or failure means nothing.</summary>
    public bool TrySelect<T>(Func<RowCursor, T> selector, int row, out T result)
    {
        try
        {
            result = selector(new RowCursor(this, row));
        }
        catch (Exception) when (Lacking is not null)
        {
            result = default!;
        }

        return Lacking is null;
    }
}
