namespace JsonEngine.Tests.Vectors;

public class VectorIndexTests
{
    [Theory]
    [InlineData(float.NaN)]
    [InlineData(float.NegativeInfinity)]
    public void A_value_that_is_not_finite_is_refused_by_row_and_nothing_is_added(float bad)
    {
        using var index = new IndexFlatL2(2);
        index.Add([9, 9]);

        Assert.Contains("Row 2 ", Assert.Throws<ArgumentException>(() => index.Add([1, 1, 2, 2, 3, bad])).Message);
        Assert.Contains("Row 1 ", Assert.Throws<ArgumentException>(() => index.Search([1, 1, bad, 2], 1)).Message);

        Assert.Equal(1, index.Count);
        index.Add([4, 4]);
        Assert.Equal([new(1, 18), new(0, 128)], index.Search([1, 1], 10)[0]);
    }

    [Fact]
    public void A_wrong_dimension_is_refused_by_row()
    {
        using var index = new IndexFlatIP(3);

        Assert.Contains("Row 1 has 2 values", Assert.Throws<ArgumentException>(() => index.Add(new float[5])).Message);
        Assert.Contains("Row 0 has 2 values", Assert.Throws<ArgumentException>(() => index.Search(new float[2], 1)).Message);
        Assert.Throws<ArgumentException>(() => index.Add(new float[6], [1]));
        Assert.Throws<ArgumentOutOfRangeException>(() => index.Search(new float[3], 0));
        Assert.Throws<ArgumentOutOfRangeException>(() => new IndexFlatIP(0));
        Assert.Equal(0, index.Count);
    }

    [Fact]
    public void Ids_are_unique_and_automatic_ones_are_never_reused()
    {
        using var index = new IndexFlatL2(1);
        index.Add([1, 2], [70, 5]);

        Assert.Contains("Row 1 has the id 5", Assert.Throws<ArgumentException>(() => index.Add([3, 4], [6, 5])).Message);
        Assert.Contains("Row 1 has the id 6", Assert.Throws<ArgumentException>(() => index.Add([3, 4], [6, 6])).Message);
        Assert.False(index.Contains(6));
        Assert.Equal(1, index.Remove(70, 70, 99));
        index.Add([3]);

        Assert.Equal([5, 71], index.Search([0], 10)[0].Select(hit => hit.Id));
    }

    [Fact]
    public void Adding_and_removing_in_turn_matches_brute_force()
    {
        var random = new Random(1);
        using var index = new IndexFlatCosine(5);
        List<float> vectors = [];
        HashSet<long> live = [];
        for (int round = 0; round < 30; round++)
        {
            float[] added = random.Centred(5 * random.Next(150));
            live.UnionWith(Enumerable.Range(vectors.Count / 5, added.Length / 5).Select(id => (long)id));
            vectors.AddRange(added);
            index.Add(added);

            double share = random.NextDouble();
            long[] removed = [.. live.Where(_ => random.NextDouble() < share)];
            live.ExceptWith(removed);

            Assert.Equal(removed.Length, index.Remove(removed));
            Assert.Equal(live.Count, index.Count);
            BruteForce.AssertAgrees(index, [.. vectors], random.Centred(10), 8, live.Contains);
        }
    }

    [Fact]
    public async Task A_search_during_adds_sees_each_add_whole_or_not_at_all()
    {
        const int PerAdd = 37;
        using var index = new IndexFlatIP(2);
        var adding = Task.Run(() =>
        {
            for (int first = 0; first < 500 * PerAdd; first += PerAdd)
            {
                index.Add([.. Enumerable.Range(first, PerAdd).SelectMany(id => new float[] { id, 1 })]);
            }
        });

        do
        {
            if (index.Search([1, 1], k: 1)[0] is [var newest])
            {
                Assert.Equal(0, (newest.Id + 1) % PerAdd);
                Assert.Equal(newest.Id + 1, newest.Distance);
            }
        }
        while (!adding.IsCompleted);

        await adding;
        Assert.Equal(500 * PerAdd, index.Count);
    }
}
