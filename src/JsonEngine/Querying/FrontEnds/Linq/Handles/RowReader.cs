using System.Runtime.CompilerServices;
using JsonEngine.Columns;
using JsonEngine.CompilerServices;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Lambdas;

namespace JsonEngine.Querying.Handles;

/// <summary>What a row gives for a column that was not read.</summary>
internal enum Unread
{
    /// <summary>An error.</summary>
    Refused,

    /// <summary>Nothing: the compiler has shown that no code looks at it.</summary>
    Skipped,

    /// <summary>
    /// A stand-in, and the column is noted. That is how a query learns the columns of a pure key that it knows nothing else of.
    /// </summary>
    Noted,
}

/// <summary>A segment as row views read it.</summary>
internal sealed class RowReader
{
    private readonly Chunk?[] _chunks;
    private RowReader?[]? _elements;
    private UnpackedColumn?[] _unpacked = [];
    private ulong[]? _readFrom;

    /// <summary>With <paramref name="reads"/>, only those columns count as read, whatever else the segment has.</summary>
    public RowReader(TableSchema schema, Segment segment, Unread unread = Unread.Refused, IEnumerable<ColumnRead>? reads = null)
    {
        (Schema, Unread) = (schema, unread);
        _chunks = reads is null ? [.. segment.Chunks] : new Chunk?[schema.Columns.Count];
        foreach (var read in reads ?? [])
        {
            _chunks[read.Column.Index] = segment[read.Column.Index];
        }
    }

    public TableSchema Schema { get; }

    public Unread Unread { get; set; }

    /// <summary>The columns that were noted; null while there is none.</summary>
    public SortedSet<int>? Lacking { get; private set; }

    /// <summary>Calls a pure selector on stand-ins alone, to learn its columns before any row is read.</summary>
    public static SortedSet<int> Preview<T>(TableSchema schema, Func<RowCursor, T> selector, out T result)
    {
        var reader = new RowReader(schema, new Segment(1, new Chunk?[schema.Columns.Count]), Unread.Noted);
        try
        {
            // A result that holds a view reads the view's columns when it is hashed.
            result = selector(new RowCursor(reader, 0));
            _ = result?.GetHashCode();
        }
        catch (Exception)
        {
            // Stand-ins may not suit the selector. A fault of its own comes again with real rows.
            result = default!;
        }

        return reader.Lacking ?? [];
    }

    /// <summary>Null for a column that was not read, unless that is an error.</summary>
    public Chunk? Find(int column) => _chunks[column] ?? (Unread == Unread.Skipped ? null : Miss(column));

    /// <summary>Prepares for reading most rows, one at a time.</summary>
    public void Unpack(Scratch scratch) =>
        _unpacked = [.. Schema.Columns.Select(column => UnpackedColumn.Of(column, _chunks[column.Index], scratch))];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public UnpackedColumn? Unpacked(int column) => _unpacked is var columns && (uint)column < (uint)columns.Length ? columns[column] : null;

    /// <summary>A bit for each of 64 columns from this one on of which anything is read.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong ReadFrom(int column) => (_readFrom ?? ListReads())[column];

    public RowReader ElementsOf(int column, ListChunk list) =>
        (_elements ??= new RowReader?[_chunks.Length])[column] ??= new(Schema[column].Elements!, list.Elements);

    private ulong[] ListReads()
    {
        ulong[] words = new ulong[_chunks.Length + 1];
        for (int column = _chunks.Length - 1; column >= 0; column--)
        {
            bool isRead = Schema.WithDescendants(Schema[column]).Any(part => _chunks[part.Index] is not null);
            words[column] = (words[column + 1] << 1) | (isRead ? 1UL : 0);
        }

        return _readFrom = words;
    }

    private Chunk? Miss(int column)
    {
        if (Unread == Unread.Refused)
        {
            throw new QueryException(
                $"'{Schema[column]}' was asked of a row that is part of a group's key, after the grouping. " +
                "Put the value itself in the key, or call AsEnumerable() first to work with records.");
        }

        (Lacking ??= []).Add(column);
        return null;
    }
}
