using JsonEngine.Simd;
using JsonEngine.Vectors;

namespace JsonEngine.Tests.Vectors;

public class VectorSearchTests
{
    public static MatrixTheoryData<string, int> MetricsAndWidths => new(["L2", "IP", "Cosine"], [128, 256, 512]);

    [Theory]
    [MemberData(nameof(MetricsAndWidths))]
    public void Odd_dimensions_and_sizes_match_brute_force(string metric, int width)
    {
        var random = new Random(width);
        int queries = 0;
        foreach (int dimension in new[] { 1, 2, 3, 7, 17, 33, 100, 385 })
        {
            foreach (int count in new[] { 0, 1, 15, 63, 64, 65, 301 })
            {
                Check(
                    metric, width, dimension, random.Centred(count * dimension),
                    random.Centred(((queries++ % 13) + 1) * dimension), random.Next(1, 20));
            }
        }
    }

    [Theory]
    [MemberData(nameof(MetricsAndWidths))]
    public void Close_vectors_far_from_the_origin_rank_rightly(string metric, int width)
    {
        var random = new Random(2);
        foreach (double offset in new[] { 3, 30, 300, 10_000 })
        {
            float[] Make(int rows) => BruteForce.Values(rows * 24, () => offset + random.NextDouble());
            Check(metric, width, 24, Make(500), Make(7), k: 5);
        }
    }

    [Theory]
    [MemberData(nameof(MetricsAndWidths))]
    public void Huge_and_tiny_values_neither_overflow_nor_vanish(string metric, int width)
    {
        var random = new Random(3);
        foreach (double scale in new[] { float.MaxValue, 1e37, 1e20, 1e-20, 1e-38, 1e-42 })
        {
            float[] Make(int rows) => BruteForce.Values(rows * 9, () => scale * Math.Clamp((random.NextDouble() * 2.2) - 1.1, -1, 1));
            Check(metric, width, 9, Make(300), Make(3), k: 4);
        }
    }

    [Theory]
    [MemberData(nameof(MetricsAndWidths))]
    public void A_large_search_on_several_threads_and_in_several_batches_matches_brute_force(string metric, int width)
    {
        var random = new Random(4);
        using var index = BruteForce.NewIndex(metric, 12);
        index.Width = (VectorWidth)width;
        float[] vectors = random.Centred(20_000 * 12), queries = random.Centred(400 * 12);
        index.Add(vectors);

        var hits = index.Search(queries, k: 10);

        BruteForce.AssertAgrees(index, vectors, [.. queries[..24], .. queries[^24..]], 10, null, [.. hits[..2], .. hits[^2..]]);
    }

    [Theory]
    [InlineData(128)]
    [InlineData(256)]
    [InlineData(512)]
    public void An_estimate_errs_by_no_more_than_the_slack_and_the_slack_is_small(int width)
    {
        const int Dimension = 770;
        var random = new Random(5);
        var block = new VectorBlock(Dimension);

        // Each value lies just short of halfway to the next bfloat16, so that rounding errors add up instead of cancelling.
        float[][] rows =
            [.. Enumerable.Range(0, 64).Select(_ => BruteForce.Values(Dimension, () => 1 + ((random.Next(128) + 0.499) / 128)))];
        for (int i = 0; i < rows.Length; i++)
        {
            block.Write(i, rows[i], ExactMath.Norm(rows[i]), i, new float[Dimension]);
        }

        float[] estimates = new float[64];
        DotKernel.Multiply((VectorWidth)width, block, BruteForce.Values(Dimension, () => 1 / Math.Sqrt(Dimension)), estimates);

        for (int i = 0; i < rows.Length; i++)
        {
            Assert.InRange(
                (rows[i].Sum(value => (double)value) / Math.Sqrt(Dimension)) - estimates[i], 0.9 * block.Slacks[i], block.Slacks[i]);
        }
    }

    [Fact]
    public void Splitting_a_float_loses_no_bit()
    {
        var random = new Random(6);
        float[] vector =
        [
            0f, -0f, float.Epsilon, float.MaxValue, float.MinValue,
            .. Enumerable.Range(0, 5000).Select(_ => BitConverter.Int32BitsToSingle((int)random.NextInt64())).Where(float.IsFinite),
        ];
        var block = new VectorBlock(vector.Length);
        block.Write(37, vector, 1, 1, new float[vector.Length + 1]);

        float[] restored = block.Read(37, new float[vector.Length + 1]).ToArray();

        Assert.Equal(vector.Select(BitConverter.SingleToInt32Bits), restored.Select(BitConverter.SingleToInt32Bits));
    }

    [Theory]
    [InlineData("L2")]
    [InlineData("IP")]
    [InlineData("Cosine")]
    public void Ties_go_to_the_lower_id_whatever_the_order_of_adding(string metric)
    {
        using var index = BruteForce.NewIndex(metric, 37);
        float[] vector = new Random(7).Centred(37);
        for (long id = 300; id > -3; id--)
        {
            index.Add(vector, [id]);
        }

        Assert.Equal([-2, -1, 0], index.Search(vector, k: 3)[0].Select(hit => hit.Id));
    }

    [Fact]
    public void A_vector_is_at_distance_zero_from_itself()
    {
        using var index = new IndexFlatL2(3);
        index.Add([1e6f, 1e6f, 1e6f, 1e6f, 1e6f, 1e6f + 0.0625f]);

        Assert.Equal([new(1, 0), new(0, 0.0625f * 0.0625f)], index.Search([1e6f, 1e6f, 1e6f + 0.0625f], k: int.MaxValue)[0]);
    }

    [Fact]
    public void A_zero_vector_has_cosine_zero()
    {
        using var index = new IndexFlatCosine(2);
        index.Add([-1, 0, 0, 0, 5, 0]);

        var hits = index.Search([2, 0, 0, 0], k: 3);

        Assert.Equal([new(2, 1), new(1, 0), new(0, -1)], hits[0]);
        Assert.Equal([new(0, 0), new(1, 0), new(2, 0)], hits[1]);
    }

    [Fact]
    public void A_filter_limits_the_hits_and_its_exception_reaches_the_caller()
    {
        var random = new Random(8);
        using var index = new IndexFlatL2(5);
        float[] vectors = random.Centred(5000), queries = random.Centred(15);
        index.Add(vectors);

        BruteForce.AssertAgrees(index, vectors, queries, 10, id => id % 7 == 0, index.Search(queries, 10, id => id % 7 == 0));
        Assert.Throws<TimeoutException>(() => index.Search(queries, 10, _ => throw new TimeoutException()));
    }

    private static void Check(string metric, int width, int dimension, float[] vectors, float[] queries, int k)
    {
        using var index = BruteForce.NewIndex(metric, dimension);
        index.Width = (VectorWidth)width;
        index.Add(vectors);
        BruteForce.AssertAgrees(index, vectors, queries, k);
    }
}
