namespace JsonEngine.Tests.Vectors;

public sealed class IndexFileTests : IDisposable
{
    private readonly TempDirectory _directory = new();
    private readonly Random _random = new(1);

    private string Saved => _directory.PathOf("index.vectors");

    public static MatrixTheoryData<string, bool> MetricsAndMapping => new(["L2", "IP", "Cosine"], [true, false]);

    public void Dispose() => _directory.Dispose();

    [Theory]
    [MemberData(nameof(MetricsAndMapping))]
    public void A_saved_index_searches_alike_and_can_be_changed_without_touching_the_file(string metric, bool map)
    {
        float[] vectors = _random.Centred(200 * 7), more = _random.Centred(100 * 7), queries = _random.Centred(21);
        using var original = BruteForce.NewIndex(metric, 7);
        original.Add(vectors);
        original.Remove(3, 199);
        original.Save(Saved);
        byte[] bytes = File.ReadAllBytes(Saved);

        using (var index = map ? VectorIndex.Open(Saved) : VectorIndex.Load(Saved))
        {
            Assert.IsType(original.GetType(), index);
            Assert.Equal(original.Search(queries, 500), index.Search(queries, 500));

            index.Add(more);
            index.Remove(4);
            BruteForce.AssertAgrees(index, [.. vectors, .. more], queries, 500, id => id is not (3 or 4 or 199));
        }

        Assert.Equal(bytes, File.ReadAllBytes(Saved));
    }

    [Fact]
    public void An_empty_index_survives_saving()
    {
        new IndexFlatL2(4).Save(Saved);
        using var index = VectorIndex.Open(Saved);

        Assert.Equal((4, 0), (index.Dimension, index.Count));
        Assert.Empty(Assert.Single(index.Search(new float[4], 3)));
    }

    [Fact]
    public void Disposing_during_a_search_lets_it_finish_and_refuses_the_next()
    {
        float[] vectors = _random.Centred(3000), query = _random.Centred(3);
        using var original = new IndexFlatL2(3);
        original.Add(vectors);
        original.Save(Saved);
        var index = VectorIndex.Open(Saved);

        var hits = index.Search(query, 5, _ =>
        {
            index.Dispose();
            return true;
        });

        Assert.Equal(original.Search(query, 5), hits);
        Assert.Throws<ObjectDisposedException>(() => index.Search(query, 5));
    }

    [Fact]
    public void Any_changed_byte_or_cut_is_noticed()
    {
        using var index = new IndexFlatL2(1);
        index.Add([1, 2, 3]);
        index.Save(Saved);
        byte[] bytes = File.ReadAllBytes(Saved);

        for (int position = 0; position < bytes.Length; position += position < 64 ? 1 : 13)
        {
            byte[] changed = [.. bytes];
            changed[position] ^= 0x10;
            foreach (byte[] damaged in new[] { changed, bytes[..position] })
            {
                File.WriteAllBytes(Saved, damaged);
                Assert.Contains(Saved, Assert.Throws<JsonEngineException>(() => VectorIndex.Open(Saved)).Message);
                Assert.Throws<JsonEngineException>(() => VectorIndex.Load(Saved));
            }
        }
    }
}
