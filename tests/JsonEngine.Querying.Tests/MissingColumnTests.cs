using System.Text;

namespace JsonEngine.Querying.Tests;

/// <summary>Columns whose type nothing tells: those that are null in every row, and all those of an empty input.</summary>
public sealed class MissingColumnTests
{
    private const string NullCosts = "{\"id\":1,\"cost\":null}\n{\"id\":2,\"cost\":null}\n";

    [Theory]
    [InlineData("cost > 5", 0)]
    [InlineData("cost != 5", 2)]
    [InlineData("not cost between 1 and 2", 2)]
    [InlineData("id < cost", 0)]
    [InlineData("cost = id", 0)]
    [InlineData("cost = true", 0)]
    [InlineData("cost", 0)]
    [InlineData("cost in (1, 2)", 0)]
    [InlineData("cost not in (1, 2)", 2)]
    [InlineData("cost in (1, null)", 2)]
    [InlineData("cost contains 7", 0)]
    [InlineData("cost * 2 is null", 2)]
    [InlineData("bucket(cost, 1h) < '2026-01-01'", 0)]
    public void A_column_of_nulls_fits_any_operator(string condition, long rows)
    {
        Assert.Equal(rows, LogStore.FromJsonl(Jsonl(NullCosts)).Query().Filter(condition).Count());
        Assert.Equal(rows, LogStore.ScanJsonl(Jsonl(NullCosts)).Query().Filter(condition).Count());
        Assert.Empty(LogStore.ScanJsonl(Jsonl("")).Query().Filter(condition).ToTable());
    }

    [Theory]
    [InlineData("sum(cost)", 0.0)]
    [InlineData("count(cost)", 0.0)]
    [InlineData("count_distinct(cost)", 0.0)]
    [InlineData("avg(cost)", null)]
    [InlineData("stddev(cost)", null)]
    [InlineData("p95(cost)", null)]
    [InlineData("approx_p95(cost)", null)]
    [InlineData("max(cost) - min(cost)", null)]
    public void A_column_of_nulls_fits_any_metric(string metric, double? figure)
    {
        foreach (string input in new[] { NullCosts, "" })
        {
            var table = LogStore.ScanJsonl(Jsonl(input)).Query().Aggregate([], new() { ["m"] = metric });

            Assert.Equal(figure, Assert.Single(table).GetDouble("m"));
        }
    }

    [Fact]
    public void An_empty_input_has_no_groups_and_no_elements()
    {
        var query = LogStore.FromJsonl(Jsonl("")).Query();

        Assert.Empty(query.GroupBy(["model", "bucket(ts, 1h)"]).OrderBy("count").ToTable());
        Assert.Empty(query.Unnest("tags").OrderBy("value").Select("value").ToTable());
    }

    [Theory]
    [InlineData("{\"cost\":null}\n")]
    [InlineData("{}\n")]
    public void A_late_value_is_not_taken_for_missing(string earlyLine)
    {
        var rows = Jsonl(string.Concat(Enumerable.Repeat(earlyLine, 5000)) + "{\"cost\":7}\n");

        var table = LogStore.ScanJsonl(rows, new ReadOptions { BlockBytes = 4096 }).Query().Aggregate([], new() { ["m"] = "sum(cost)" });

        Assert.Equal(7, Assert.Single(table).GetInt64("m"));
    }

    [Fact]
    public void A_refresh_gives_the_column_its_type()
    {
        using var directory = new TempDirectory();
        string path = directory.Write("logs.jsonl", NullCosts);
        var store = LogStore.FromJsonl(path);
        File.AppendAllText(path, "{\"id\":3,\"cost\":\"high\"}\n");

        Assert.Equal(1, store.Refresh().Query().Filter("cost contains 'ig'").Count());
    }

    private static MemoryStream Jsonl(string text) => new(Encoding.UTF8.GetBytes(text));
}
