using System.Text;

namespace JsonEngine.Querying.Tests;

/// <summary>Keys that hardly repeat, in several large segments, so that the work is hashed by shards and merged in waves.</summary>
public sealed class ManyGroupsTests
{
    private static readonly List<Specimen> Rows = MakeRows();

    [Theory]
    [InlineData(true, 1)]
    [InlineData(true, 3)]
    [InlineData(false, 3)]
    public void Groups_and_distinct_counts_agree_with_LINQ_to_Objects(bool isLoaded, int threads)
    {
        using var directory = new TempDirectory();
        var options = new ReadOptions { BlockBytes = 600_000 };
        string lines = RandomRows.ToJsonl(Rows);
        var store = (isLoaded
            ? SpecimenStore.FromJsonl(new MemoryStream(Encoding.UTF8.GetBytes(lines)), options)
            : SpecimenStore.ScanJsonl(directory.Write("rows.jsonl", lines), options)).WithMaxThreads(threads);

        Agree(e => e.Label, e => e.Label);
        Agree(e => e.Extreme, e => e.Extreme);
        Agree(e => (e.Medium, e.Kind), e => (e.Medium, e.Kind));
        Agree(e => (e.Label, e.Amount, e.At, e.Extreme, e.Flag), e => (e.Label, e.Amount, e.At, e.Extreme, e.Flag));
        Agree(e => e.Small, e => e.Small);
        Agree(e => e.Medium % 3, e => e.Medium % 3);
        Agree(_ => 0, _ => 0);

        void Agree<TKey>(Func<Specimen, TKey> ofRecord, Func<SpecimenRow, TKey> ofRow) => Assert.True(Rows
            .GroupBy(ofRecord)
            .Select(g => (g.Key, g.LongCount(), g.Sum(e => e.Id), g.Max(e => e.Amount),
                Distinct(g, e => e.Label), Distinct(g, e => e.Medium), Distinct(g, e => e.Kind), Distinct(g, e => e.At)))
            .SequenceEqual(store
                .GroupBy(ofRow)
                .Select(g => (g.Key, g.Count(), g.Sum(e => e.Id), g.Max(e => e.Amount), g.CountDistinct(e => e.Label),
                    g.CountDistinct(e => e.Medium), g.CountDistinct(e => e.Kind), g.CountDistinct(e => e.At)))));
    }

    [Fact]
    public void Percentiles_are_exact_for_groups_that_are_small_in_one_segment_and_large_in_all()
    {
        // Group 0 is large everywhere at first; then come so many small shares of 900 groups that they are moved into bags.
        Specimen[] rows = [.. Enumerable.Range(0, 270_000)
            .Select(id => new Specimen { Id = id * 7919L % 1009, Medium = id < 9000 ? 0 : id % 900 })];
        using var lines = new MemoryStream(Encoding.UTF8.GetBytes(RandomRows.ToJsonl(rows)));
        var store = SpecimenStore.FromJsonl(lines, new() { BlockBytes = 100_000 });

        Assert.Equal(
            rows.GroupBy(e => e.Medium / 2).Select(g => g.Select(e => (double)e.Id).Order().ToArray()).Select(ids => (ids[0], Median(ids))),
            store.GroupBy(e => e.Medium / 2).Select(g => (g.Percentile(e => e.Id, 0)!.Value, g.Percentile(e => e.Id, 50)!.Value)));

        static double Median(double[] sorted) => (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
    }

    [Fact]
    public void The_rehearsal_runs_its_queries() => Assert.Equal((2, 1), (Stores.Rehearsal.Query(), Stores.Rehearsal.Scan()));

    [Fact]
    public void Division_by_a_constant_is_exact_up_to_the_greatest_int()
    {
        long[] values = [0, 1, 6, 7, 99, 100, 65_535, (1L << 30) - 1, 1L << 30, int.MaxValue - 1, int.MaxValue];
        var store = SpecimenStore.FromRecords(values.Select(value => new Specimen { Id = value }));
        foreach (long divisor in values.Skip(1).Concat([2, 3, 641, (1L << 30) + 1]))
        {
            Assert.Equal(values.Sum(value => value / divisor), store.Sum(e => e.Id / divisor));
            Assert.Equal(values.Sum(value => value % divisor), store.Sum(e => e.Id % divisor));
        }
    }

    [Fact]
    public void No_other_character_is_an_ASCII_one_when_case_is_ignored()
    {
        string[] labels = ["ſk", "S\u212A", "ı", "İ", "a long text that ends in SK", "a long text with [s}K and s\u000Bk", "sK", "I", ""];
        var store = SpecimenStore.FromRecords(labels.Select(label => new Specimen { Id = 0, Label = label }));
        foreach (string pattern in new[] { "sk", "i", "{S]", "TEXT", "" })
        {
            Assert.Equal(
                labels.Count(label => label.Contains(pattern, StringComparison.OrdinalIgnoreCase)),
                store.Count(e => e.Label.Contains(pattern, StringComparison.OrdinalIgnoreCase)));
        }
    }

    private static long Distinct<T>(IEnumerable<Specimen> rows, Func<Specimen, T> value) =>
        rows.Select(value).Where(item => item is not null).Distinct().LongCount();

    private static List<Specimen> MakeRows()
    {
        var random = new Random(9);
        return [.. Enumerable.Range(0, 40_000).Select(id => new Specimen
        {
            Id = id,
            At = id % 50 == 0 ? null : RandomRows.Start.AddSeconds(id / 3),
            Small = random.Next(4),
            Medium = id % 70 == 0 ? null : random.Next(30_000),
            Extreme = id % 9 == 0 ? random.Pick(RandomRows.Extremes) : random.Next(25_000) * 368_934_881_474_191L,
            Amount = id % 30 == 0 ? null : random.Next(20_000) / 7.0,
            Flag = id % 3 == 0 ? null : id % 2 == 0,
            Kind = random.Pick(RandomRows.Words),
            Label = id % 40 == 0 ? null : random.Pick(RandomRows.Words) + random.Next(3000),
        })];
    }
}
