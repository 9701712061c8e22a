using System.Text;
using JsonEngine.Querying.Execution;
using JsonEngine.Simd;

namespace JsonEngine.Querying.Tests;

public sealed class RandomQueryTests
{
    public static TheoryData<int, int> WidthsAndThreads => new MatrixTheoryData<int, int>([0, 128, 256, 512], [1, 4]);

    [Theory]
    [MemberData(nameof(WidthsAndThreads))]
    public void Loaded_stores_agree_with_LINQ_to_Objects(int width, int threads)
    {
        var settings = new RunSettings { Width = (VectorWidth)width, MaxThreads = threads };
        int seed = (width + threads) * 10_000;
        foreach (var (rowCount, blockBytes, queries) in new[]
        {
            (0, 4096, 20), (1, 4096, 20), (63, 1 << 20, 30), (64, 1 << 20, 30), (65, 1 << 20, 30), (700, 2000, 100), (1500, 70_000, 150),
        })
        {
            var rows = RandomRows.Make(seed, rowCount);
            var store = SpecimenStore.FromJsonl(Jsonl(rows), new ReadOptions { BlockBytes = blockBytes });
            for (int query = 0; query < queries; query++)
            {
                RandomQuery.Make(seed++).Check(rows, store.With(settings), store.Query().With(settings));
            }
        }
    }

    [Fact]
    public void Scans_agree_with_LINQ_to_Objects()
    {
        var rows = RandomRows.Make(7, 500);
        using var directory = new TempDirectory();
        var store = SpecimenStore.ScanJsonl(directory.Write("rows.jsonl", RandomRows.ToJsonl(rows)), new ReadOptions
        {
            BlockBytes = 20_000,
        });
        for (int seed = 0; seed < 300; seed++)
        {
            RandomQuery.Make(seed).Check(rows, store, store.Query());
        }
    }

    [Fact]
    public void Inferred_columns_agree_with_LINQ_to_Objects_loaded_and_scanned()
    {
        var rows = RandomRows.Make(3, 600);
        using var directory = new TempDirectory();
        string path = directory.Write("rows.jsonl", RandomRows.ToJsonl(rows));
        var options = new ReadOptions { BlockBytes = 5000 };
        var (typed, loaded) = (SpecimenStore.FromJsonl(path), LogStore.FromJsonl(path, options));
        Assert.Equal(
            typed.Bound.Schema.Columns.Select(column => column.Path).Order(), loaded.Columns.Select(column => column.Name).Order());
        for (int seed = 1000; seed < 1300; seed++)
        {
            RandomQuery.Make(seed).Check(rows, typed, (seed % 2 == 0 ? loaded : LogStore.ScanJsonl(path, options)).Query());
        }
    }

    [Fact]
    public void Segments_of_full_size_with_many_groups_agree_with_LINQ_to_Objects()
    {
        var rows = RandomRows.Make(11, 70_000);
        var store = SpecimenStore.FromRecords(rows);
        for (int seed = 2000; seed < 2025; seed++)
        {
            RandomQuery.Make(seed).Check(rows, store, store.Query());
        }
    }

    [Fact]
    public void An_answer_is_the_same_to_the_last_bit_on_any_number_of_threads()
    {
        var store = SpecimenStore.FromJsonl(Jsonl(RandomRows.Make(5, 5000)), new ReadOptions { BlockBytes = 10_000 });

        List<(double, double?)> On(int threads) =>
            store.WithMaxThreads(threads)
                .GroupBy(e => e.Kind)
                .Select(g => (g.Sum(e => e.Amount / 7), g.StandardDeviation(e => e.Amount)))
                .ToList();

        var alone = On(1);
        Parallel.For(2, 10, threads => Assert.Equal(alone, On(threads)));
    }

    private static MemoryStream Jsonl(List<Specimen> rows) => new(Encoding.UTF8.GetBytes(RandomRows.ToJsonl(rows)));
}
