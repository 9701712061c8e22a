using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Functions;
using JsonEngine.Querying.Plan;

namespace JsonEngine.ClickHouse.Tests;

public sealed class FunctionTests(Cluster cluster, CurrentServer current) : OnBothReleases(cluster, current)
{
    private const string Rows = """
        {"id":1,"extreme":9223372036854775806,"amount":0.1,"kind":"2026-01-01","at":"1960-01-01T00:00:00Z"}
        {"id":2,"amount":16777217}

        """;

    [Theory]
    [MemberData(nameof(Releases))]
    public async Task What_the_server_would_answer_otherwise_is_refused_with_the_reason(Release release)
    {
        var query = LogStore.From(await ShipAsync<SpecimenStore>(release, Rows)).Query();
        string Refusal(Func<TextQuery, TextQuery> steps) => Assert.Throws<QueryException>(() => steps(query).ToTable()).Message;

        Assert.Contains("failed to convert", Refusal(q => q.Select("number(kind)")), StringComparison.Ordinal);
        Assert.Contains("text(x)", Refusal(q => q.Filter("kind > '2025-01-01'")), StringComparison.Ordinal);
        Assert.Contains("another dialect", Refusal(q => q.Filter("kind matches 'a'")), StringComparison.Ordinal);
        Assert.Contains("which columns", Refusal(q => q.ParseJson("kind")), StringComparison.Ordinal);
        Assert.Contains("1971", Refusal(q => q.Select("date_trunc('month', at)")), StringComparison.Ordinal);
        Assert.Equal(1, query.Filter("kind = '2026-01-01' and text(kind) > '2025-01-01'").Count());
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public async Task Checked_sums_and_single_precision_mean_what_they_do_here(Release release)
    {
        var remote = SpecimenStore.From(await ShipAsync<SpecimenStore>(release, Rows));
        var (extreme, amount) = (new ColumnRef(remote.Bound.Schema.Find("extreme")!), new ColumnRef(remote.Bound.Schema.Find("amount")!));
        Expr Plus(long more) => new CheckedArithmetic((Arithmetic)Exprs.Calculate(ArithmeticKind.Add, extreme, Literal.Of(more)));
        object?[] ValuesOf(Expr value)
        {
            var query = remote.Bound.Then(new ProjectNode(remote.Bound.Plan, [value], ["v"]));
            return [.. new ResultTable(query.Schema, RowBatch.Join(query.Schema, query.Run(query.Plan.AllColumns))).Select(row => row[0])];
        }

        Assert.Equal([long.MaxValue, null], ValuesOf(Plus(1)));
        Assert.Throws<QueryException>(() => ValuesOf(Plus(2)));
        Assert.Equal([(double)0.1f, 16777216.0], ValuesOf(new ToSingle(amount)));
    }
}
