using JsonEngine.Columns;
using JsonEngine.Querying.Execution;

namespace JsonEngine.Arrow;

/// <summary>Regroups a query's rows into segments that suit a file: large enough to compress and scan well, small enough to hold.</summary>
internal static class Batching
{
    private const int MaxRows = 1 << 16;
    private const long MaxBytes = 16 << 20;

    public static IEnumerable<Segment> Regroup(TableSchema schema, IEnumerable<RowBatch> batches)
    {
        var builder = new RowCopier(schema);
        long bytes = 0;
        foreach (var batch in batches.Where(batch => batch.Count > 0))
        {
            long size = SizeOf(batch.Segment), rowSize = size / batch.Segment.RowCount;
            if (builder.RowCount == 0 && batch.Count == batch.Segment.RowCount
                && batch.Count is >= MaxRows / 2 and <= MaxRows * 2 && size <= MaxBytes * 2)
            {
                yield return batch.Segment;
                continue;
            }

            foreach (int row in batch.Rows)
            {
                builder.Add(batch.Segment, row);
                if ((bytes += rowSize) >= MaxBytes || builder.RowCount == MaxRows)
                {
                    yield return builder.Build();
                    (builder, bytes) = (new RowCopier(schema), 0);
                }
            }
        }

        if (builder.RowCount > 0)
        {
            yield return builder.Build();
        }
    }

    private static long SizeOf(Segment segment) => segment.Chunks.Sum(chunk => (8L * segment.RowCount) + chunk switch
    {
        TextChunk { Codes: null } texts => texts.Pool.Bytes.Length,
        TextChunk texts => Enumerable.Range(0, texts.Length).Sum(row => (long)texts.GetUtf8(row).Length),
        ListChunk list => SizeOf(list.Elements),
        _ => 0,
    });
}
