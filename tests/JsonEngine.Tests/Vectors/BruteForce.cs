namespace JsonEngine.Tests.Vectors;

/// <summary>The independent answer: every vector scored with plain loops in double precision, then sorted.</summary>
internal static class BruteForce
{
    public static VectorIndex NewIndex(string metric, int dimension) => metric switch
    {
        "L2" => new IndexFlatL2(dimension),
        "IP" => new IndexFlatIP(dimension),
        _ => new IndexFlatCosine(dimension),
    };

    public static float[] Values(int count, Func<double> next) => [.. Enumerable.Range(0, count).Select(_ => (float)next())];

    public static float[] Centred(this Random random, int count) => Values(count, () => random.NextDouble() - 0.5);

    public static void AssertAgrees(VectorIndex index, float[] vectors, float[] queries, int k, Func<long, bool>? keep = null) =>
        AssertAgrees(index, vectors, queries, k, keep, index.Search(queries, k));

    public static void AssertAgrees(VectorIndex index, float[] vectors, float[] queries, int k, Func<long, bool>? keep, VectorHit[][] hits)
    {
        float[][] rows = [.. vectors.Chunk(index.Dimension)];
        Assert.Equal(queries.Length / index.Dimension, hits.Length);
        foreach (var (query, actual) in queries.Chunk(index.Dimension).Zip(hits))
        {
            var expected = rows.Select((row, id) => (Id: (long)id, Distance: Distance(index, query, row)))
                .Where(hit => keep?.Invoke(hit.Id) ?? true)
                .OrderBy(hit => index is IndexFlatL2 ? hit.Distance : -hit.Distance)
                .Take(k)
                .ToList();

            Assert.Equal(expected.Select(hit => hit.Id), actual.Select(hit => hit.Id));
            Assert.All(expected.Zip(actual), pair =>
                Assert.InRange(
                    pair.Second.Distance, MathF.BitDecrement((float)pair.First.Distance), MathF.BitIncrement((float)pair.First.Distance)));
        }
    }

    private static double Distance(VectorIndex index, float[] query, float[] row)
    {
        double squared = 0, dot = 0, queryNorm = 0, rowNorm = 0;
        for (int i = 0; i < row.Length; i++)
        {
            double q = query[i], x = row[i];
            squared += (q - x) * (q - x);
            dot += q * x;
            queryNorm += q * q;
            rowNorm += x * x;
        }

        return index switch
        {
            IndexFlatL2 => squared,
            IndexFlatIP => dot,
            _ => dot == 0 ? 0 : dot / (Math.Sqrt(queryNorm) * Math.Sqrt(rowNorm)),
        };
    }
}
