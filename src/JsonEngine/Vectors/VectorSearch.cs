using JsonEngine.Columns;
using JsonEngine.Simd;

namespace JsonEngine.Vectors;

/// <summary>One call of Search: splits the queries into batches, and each batch's pass over the rows among the cores.</summary>
internal sealed record VectorSearch(VectorRows Rows, VectorMetric Metric, int Dimension, int K, Func<long, bool>? Filter, VectorWidth Width)
{
    // Roughly 100 microseconds of work: enough to be worth handing to another thread, little enough that the threads finish together.
    private const long MultiplicationsPerTask = 16 << 20;

    // Reading a row from memory takes about as long as multiplying it with this many queries.
    private const int ReadingCost = 6;

    public VectorHit[][] Run(ReadOnlySpan<float> queries)
    {
        var hits = new List<VectorHit[]>(queries.Length / Dimension);
        int batchLength = QueryBatch.Capacity(Dimension, Width) * Dimension;
        while (!queries.IsEmpty)
        {
            float[] batch = queries[..Math.Min(batchLength, queries.Length)].ToArray();
            hits.AddRange(RunBatch(batch));
            queries = queries[batch.Length..];
        }

        return [.. hits];
    }

    private IEnumerable<VectorHit[]> RunBatch(float[] queries)
    {
        var batch = new QueryBatch(Metric, Dimension, queries, K, Width);
        long perBlock = (long)VectorBlock.Rows * (queries.Length + (ReadingCost * Dimension));
        int blocksPerTask = (int)Math.Max(1, MultiplicationsPerTask / perBlock);
        int threads = Math.Clamp(Rows.BlockCount / blocksPerTask, 1, Environment.ProcessorCount);
        int taken = 0;

        int Work(int _)
        {
            int end;
            while ((end = Interlocked.Add(ref taken, blocksPerTask)) - blocksPerTask < Rows.BlockCount)
            {
                batch.Scan(Rows, end - blocksPerTask, Math.Min(end, Rows.BlockCount), Filter);
            }

            return 0;
        }

        foreach (int _ in OrderedParallel.Select(Enumerable.Range(0, threads), Work, threads, CancellationToken.None))
        {
            // Waits for every thread, and rethrows what a filter threw.
        }

        return batch.TakeHits();
    }
}
