using JsonEngine.Columns;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Dashboard.Figures;

/// <summary>The latest edge of a timeline that is not after a time. A time before the first edge stays as it is.</summary>
internal sealed record WindowStart(Expr Time, Timeline Timeline) : Function(ColumnType.Time)
{
    public override IEnumerable<Expr> Operands => [Time];

    /// <summary>Logs are mostly in order, so one search serves a run of rows.</summary>
    public override Chunk Evaluate(Evaluator rows)
    {
        if (rows.Evaluate(Time) is not NumericChunk times)
        {
            return new NullChunk(rows.Segment.RowCount);
        }

        long[] edges = Array.ConvertAll(Timeline.Edges, edge => DateTime.UnixEpoch.Ticks + (edge * TimeSpan.TicksPerSecond));
        var ticks = Widening.As<long>(times, rows.Scratch);
        var starts = rows.Scratch.Take<long>(ticks.Length);
        for (int row = 0, run; row < ticks.Length; row += run)
        {
            int found = Array.BinarySearch(edges, ticks[row]), window = found >= 0 ? found : ~found - 1;
            long start = window < 0 ? ticks[row] : edges[window], end = window + 1 < edges.Length ? edges[window + 1] : long.MaxValue;
            run = ticks[row..].IndexOfAnyExceptInRange(start, end - 1) is >= 0 and var other ? other : ticks.Length - row;
            starts.Span.Slice(row, run).Fill(start);
        }

        return NumericChunks.Wrap<long>(starts, times.Validity);
    }

    public override string Describe() => $"window({Time})";
}
