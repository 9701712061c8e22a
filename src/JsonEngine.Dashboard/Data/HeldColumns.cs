using JsonEngine.Columns;
using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Dashboard.Data;

/// <summary>
/// Some columns of a query's rows, read once for a view that asks many questions of them. All its figures then agree with each other,
/// also while the files grow. A question about any other column reads the files again.
/// </summary>
internal sealed class HeldColumns(BoundQuery query, HashSet<int> columns, List<Segment> segments) : SegmentSource
{
    // At about 50 bytes a row, this is as much of the application's memory as a view should take.
    private const int MaxRows = 1_000_000;

    public override TableSchema Schema => query.Schema;

    public override string Description => "the rows of a view";

    /// <summary>The same calls, with these columns in memory unless there are too many rows.</summary>
    public static Calls Hold(Calls calls, IEnumerable<string> paths)
    {
        var query = calls.Bound;
        HashSet<int> columns = [.. paths.Select(path => query.Schema.Find(path)!.Index)];
        List<Segment> segments = [];
        long rows = 0;
        foreach (var batch in query.Run(columns).Where(batch => batch.Count > 0))
        {
            if ((rows += batch.Count) > MaxRows)
            {
                return calls;
            }

            segments.Add(Only(columns, batch, query.Schema));
        }

        var held = new LocalEngine(new HeldColumns(query, columns, segments));
        return new Calls(new BoundQuery(held, new ScanNode(query.Schema), query.Settings), calls.Forms);
    }

    public override IEnumerable<T> Scan<T>(ScanRequest request, Func<Segment, T> work) => columns.IsSupersetOf(request.Columns)
        ? OrderedParallel.Select(segments, work, request.MaxThreads, request.Cancellation)
        : query.Run(request.Columns).Where(batch => batch.Count > 0).Select(batch => work(Only(request.Columns, batch, Schema)));

    // A filter's own columns may be large texts.
    private static Segment Only(IReadOnlySet<int> kept, RowBatch batch, TableSchema schema)
    {
        if (batch.Count == batch.Segment.RowCount)
        {
            return new Segment(
                batch.Count, [.. batch.Segment.Chunks.Select((chunk, column) => kept.Contains(column) ? chunk?.Owned() : null)]);
        }

        using var scratch = new Scratch();
        return new RowGather(batch.Select(scratch), scratch).From(schema, kept, _ => batch.Segment);
    }
}
