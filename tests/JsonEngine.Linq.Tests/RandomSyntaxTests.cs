using System.Globalization;

namespace JsonEngine.Linq.Tests;

/// <summary>Set <c>QUERY_SEED</c> to try other queries.</summary>
public sealed class RandomSyntaxTests(Rows rows) : IClassFixture<Rows>
{
    private static int Seed => int.Parse(Environment.GetEnvironmentVariable("QUERY_SEED") ?? "1", CultureInfo.InvariantCulture);

    [Fact]
    public Task Random_queries_give_the_answer_of_a_list_with_interceptors_and_without() =>
        Compare(new RandomSyntax(Seed).Next, Help.All, Help.None);

    [Fact]
    public Task Random_decimals_and_captured_limits_give_the_answer_of_a_list() => Compare(new RandomValues(Seed).Next, Help.NoAnalyzers);

    private async Task Compare(Func<string> next, params Help[] helps)
    {
        string[] queries = [.. Enumerable.Range(0, 200).Select(_ => next())];
        var comparison = new Comparison(rows, queries);
        List<string> faults = [];
        foreach (var help in helps)
        {
            faults.AddRange(queries.Zip(await comparison.Run(help))
                .Where(result => result.Second.Outcome != Outcome.Right)
                .Select(result => $"{result.First}\n  {result.Second}"));
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults.Take(20)));
    }
}
