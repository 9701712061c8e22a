using JsonEngine.Querying.Linq;

namespace JsonEngine.Querying.Tests;

/// <summary>
/// The answers are compared in the LINQ tests. These show that the work is done on columns, for a project's own schema too.
/// </summary>
public sealed class InterceptorTests
{
    private static readonly List<Specimen> Rows =
        [.. Enumerable.Range(0, 500).Select(row => new Specimen { Id = row, Small = row % 7 == 0 ? null : row % 5, Amount = row / 4.0 })];

    private static readonly SpecimenStore Store = SpecimenStore.FromRecords(Rows);

    [Fact]
    public void A_pattern_becomes_a_filter_of_the_plan()
    {
        var found = Store.Where(e => e.Small is null or > 3 && (e.Amount ?? 0) < 100);

        Assert.Equal(Rows.Where(e => e.Small is null or > 3 && (e.Amount ?? 0) < 100), found);
        Assert.Equal("Filter (small is null or small > 3) and coalesce(amount, 0) < 100", PlanOf(found));
    }

    [Fact]
    public void A_lambda_that_has_no_formula_is_called_on_the_columns_it_reads()
    {
        int divisor = 2;
        var found = Store.Where(e => e.Id > 10 && Math.Abs(e.Small ?? 1) % divisor == 0);

        Assert.Equal(Rows.Where(e => e.Id > 10 && Math.Abs(e.Small ?? 1) % divisor == 0), found);
        Assert.Equal("Filter id > 10 and lambda(id, small)", PlanOf(found));
    }

    [Fact]
    public void A_percentile_of_any_lambda_is_that_of_the_records() => Assert.Equal(
        Rows.Where(e => e.Small is not 0).GroupBy(e => e.Small).Select(g => g.ToList().Percentile(e => Math.Sqrt(e.Amount ?? 0), 90)),
        Store.Where(e => e.Small is not 0).GroupBy(e => e.Small).Select(g => g.Percentile(e => Math.Sqrt(e.Amount ?? 0), 90)));

    [Fact]
    public void A_key_is_grouped_by_no_more_than_it_can_tell_apart()
    {
        var logs = LlmLogStore.FromRecords<LlmLog>([new()]);

        Assert.EndsWith(
            "Group by bucket(ts, 01:00:00), band(latency_ms, 500)",
            logs.GroupBy(e => new { e.Ts!.Value.Hour, IsSlow = e.LatencyMs > 500 }).Explain(),
            StringComparison.Ordinal);
    }

    [Fact]
    public void Statements_and_methods_become_a_filter_of_the_plan()
    {
        Assert.Equal("Filter (coalesce(small, 0) * 2) > 5", PlanOf(Store.Where(e => Twice(e) > 5)));

        static long Twice(Specimen specimen)
        {
            long small = specimen.Small ?? 0;
            return small * 2;
        }
    }

    [Fact]
    public void Query_syntax_gets_its_facts_from_the_call_after_it()
    {
        var hours = from e in LlmLogStore.FromRecords<LlmLog>([new()]) group e by e.Ts!.Value.Hour;

        Assert.EndsWith("Group by bucket(ts, 01:00:00)", hours.Explain(), StringComparison.Ordinal);
    }

    [Fact]
    public void A_projection_of_a_scan_reads_only_its_columns()
    {
        using var file = new MemoryStream("{}"u8.ToArray());

        Assert.Contains(
            "columns: model, status",
            LlmLogStore.ScanJsonl(file).Select(e => e.Status == "ok" ? e.Model : null).Explain(),
            StringComparison.Ordinal);
    }

#pragma warning disable JE1013 // Query syntax has no interceptors, so with analyzers off only the run-time guard is left.
    [Fact]
    public void A_column_that_is_read_and_never_used_is_an_error()
    {
        Assert.Contains("'small'", Assert.Throws<QueryException>(() => from e in Store where e.Small is { } select e.Id).Message,
            StringComparison.Ordinal);
        Assert.Throws<QueryException>(() => from e in Store where Equals(5L, e.Small) || e.Id > 3 select e.Id);
    }
#pragma warning restore JE1013

    private static string? PlanOf(IEnumerable<Specimen> rows) => Assert.IsType<QueryItems<Specimen>>(rows).Query.Plan.ToString();
}
