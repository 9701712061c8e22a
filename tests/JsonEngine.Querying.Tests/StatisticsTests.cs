using JsonEngine.Querying.Aggregates;

namespace JsonEngine.Querying.Tests;

public sealed class StatisticsTests
{
    [Theory]
    [InlineData("whole")]
    [InlineData("whole with outliers")]
    [InlineData("fractions")]
    [InlineData("two values")]
    [InlineData("ascending")]
    [InlineData("organ pipe")]
    public void Every_rank_is_what_sorting_gives(string shape)
    {
        var random = new Random(4);
        double[] values = [.. Enumerable.Range(0, 30_000).Select(i => shape switch
        {
            "whole" => random.Next(3000),
            "whole with outliers" => random.Next(10) > 0 ? random.Next(i + 1) : random.Pick(-5, 0.5, 77.25, 1e12, double.NegativeInfinity),
            "fractions" => random.NextDouble() - 0.5,
            "two values" => random.Pick(-0.5, 0.5),
            "ascending" => i + 0.5,
            _ => Math.Abs(i - 15_000.5),
        })];
        ValueBag bag = new(), other = new();
        foreach (var (index, run) in values.Chunk(700).Index())
        {
            (index % 3 == 0 ? other : bag).Add(run);
        }

        bag.Add(other);

        Array.Sort(values);
        int[] ranks = [.. Enumerable.Range(0, 150).Select(_ => random.Next(values.Length)), 0, values.Length - 1];
        Assert.Equal(values.Length, bag.Count);
        Assert.Equal(ranks.Select(rank => values[rank]), ranks.Select(rank => bag.ValueAt(rank)));
    }

    [Theory]
    [InlineData(10, 1)]
    [InlineData(150, 3)]
    [InlineData(700, 3)]
    [InlineData(700, 500)]
    [InlineData(40_000, 1)]
    public void Percentiles_of_whole_numbers_with_a_long_tail_are_what_sorting_gives(int median, int groups)
    {
        var random = new Random(median);
        List<Specimen> rows = [.. Enumerable.Range(0, 20_000).Select(i => new Specimen
        {
            Id = i,
            Small = random.Next(groups),
            Medium = random.Next(9) == 0 ? null : (long)(median * Math.Pow(random.NextDouble() / (1.001 - random.NextDouble()), 0.5)),
        })];
        var store = SpecimenStore.FromRecords(rows).Where(e => e.Id % 7 != 0);
        var kept = rows.Where(row => row.Id % 7 != 0).ToLookup(row => row.Small, row => (double?)row.Medium);

        foreach (double percentile in new[] { 0, 10, 50, 85, 90, 95, 99.9, 100 })
        {
            var figures = store.GroupBy(e => e.Small)
                .Select(g => (g.Key, g.Percentile(e => e.Medium, percentile), g.ApproximatePercentile(e => e.Medium, percentile)));
            foreach (var (key, exact, estimate) in figures)
            {
                double expected = RandomFigures.Percentile(kept[key], percentile)!.Value;
                Assert.Equal(expected, exact!.Value, 1e-6);
                Assert.Equal(expected, estimate!.Value, expected * 0.004);
            }
        }
    }

    [Fact]
    public void Approximate_percentiles_are_within_their_stated_error()
    {
        var random = new Random(2);
        List<Specimen> rows = [.. Enumerable.Range(0, 20_000)
            .Select(i => new Specimen { Id = i, Small = i % 2, Amount = Math.Exp(random.NextDouble() * 30) * ((i % 2) - 0.5) })];
        var store = SpecimenStore.FromRecords(rows);

        foreach (double percentile in new[] { 0, 1, 25, 50, 95, 99.9, 100 })
        {
            foreach (var (key, estimate) in store.GroupBy(e => e.Small)
                .Select(g => (g.Key, g.ApproximatePercentile(c => c.Amount, percentile))))
            {
                double exact = RandomFigures.Percentile(rows.Where(r => r.Small == key).Select(r => r.Amount), percentile)!.Value;
                Assert.InRange(estimate!.Value / exact, 0.996, 1.004);
            }
        }
    }

    [Theory]
    [InlineData(600)]
    [InlineData(20_000)]
    [InlineData(45_000)]
    [InlineData(300_000)]
    public void Distinct_estimates_have_no_bias_and_their_stated_standard_error(int count)
    {
        var random = new Random(count);
        double[] errors = [.. Enumerable.Range(0, 40).Select(_ =>
        {
            HyperLogLog sketch = new(512), other = new(512);
            for (int i = 0; i < count; i++)
            {
                (i % 4 == 0 ? other : sketch).Add((ulong)random.NextInt64() << 1);
            }

            sketch.Add(other);
            return ((double)sketch.Estimate() / count) - 1;
        })];

        Assert.InRange(errors.Average(), -0.004, 0.004);
        Assert.InRange(Math.Sqrt(errors.Average(error => error * error)), 0.001, 0.01);
    }

    [Fact]
    public void Approximate_distinct_counts_are_exact_when_small_and_close_when_large()
    {
        var store = SpecimenStore.FromRecords(
            Enumerable.Range(0, 40_000).Select(i => new Specimen { Id = i, Flag = i < 300, Label = $"user-{i / 2}" }));

        var counts = store.GroupBy(e => e.Flag)
            .Select(g => (Ids: g.ApproximateCountDistinct(c => c.Id), Labels: g.ApproximateCountDistinct(c => c.Label)))
            .ToList();

        Assert.Equal((300, 150), counts[0]);
        Assert.InRange(counts[1].Ids / 39_700.0, 0.975, 1.025);
        Assert.InRange(counts[1].Labels / 19_850.0, 0.975, 1.025);
        Assert.Equal(20_000, store.ApproximateCountDistinct(c => c.Label));
    }

    [Fact]
    public void The_standard_deviation_of_close_values_far_from_zero_keeps_its_digits()
    {
        var store = SpecimenStore.FromRecords(Enumerable.Range(0, 3).Select(i => new Specimen { Id = 1_000_000_000_000 + i }));

        Assert.Equal(1, store.StandardDeviation(c => c.Id));
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(100.5)]
    [InlineData(double.NaN)]
    public void A_percentile_out_of_range_is_refused(double percentile) =>
        Assert.Throws<ArgumentOutOfRangeException>(() => SpecimenStore.FromRecords<Specimen>([]).Percentile(c => c.Id, percentile));
}
