using JsonEngine.Columns;
using JsonEngine.CompilerServices;

namespace JsonEngine.Stores;

/// <summary>Rows that were read with <see cref="ReadOptions.KeptText"/>, under a schema that has that text as its last column.</summary>
internal sealed class LineSource(SegmentSource rows) : SegmentSource
{
    private TableSchema? _schema;

    public override TableSchema Schema =>
        LazyInitializer.EnsureInitialized(ref _schema, () => new("", [.. rows.Schema.Fields, new Field("(line)", ColumnType.Text)]));

    public override string Description => rows.Description;

    public override IEnumerable<T> Scan<T>(ScanRequest request, Func<Segment, T> work) =>
        rows.Scan(request with { Columns = request.Columns.Where(column => column < rows.Schema.Columns.Count).ToHashSet() }, work);
}
