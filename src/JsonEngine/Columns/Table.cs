using System.Collections.Concurrent;

namespace JsonEngine.Columns;

/// <summary>Rows held in memory: a loaded store or a query's result. Immutable.</summary>
internal sealed class Table(TableSchema schema, IReadOnlyList<Segment> segments) : SegmentSource
{
    private readonly ConcurrentDictionary<int, MergedDictionary?> _dictionaries = [];

    public override TableSchema Schema => schema;

    public IReadOnlyList<Segment> Segments => segments;

    public long RowCount { get; } = segments.Sum(segment => (long)segment.RowCount);

    public override string Description => FormattableString.Invariant($"memory, {RowCount} rows");

    public override IEnumerable<T> Scan<T>(ScanRequest request, Func<Segment, T> work) =>
        OrderedParallel.Select(segments, work, request.MaxThreads, request.Cancellation);

    /// <summary>The dictionary of a text column, made when the column is first grouped by.</summary>
    public MergedDictionary? DictionaryOf(int column) =>
        _dictionaries.GetOrAdd(column, static (index, table) => MergedDictionary.TryCreate(table, index), this);
}
