using System.Globalization;

namespace JsonEngine.Linq.Tests;

public sealed class RandomSyntaxTests(Rows rows) : IClassFixture<Rows>
{
    /// <summary>Set <c>QUERY_SEED</c> to try other queries.</summary>
    [Fact]
    public async Task Random_queries_give_the_answer_of_a_list_with_interceptors_and_without()
    {
        var syntax = new RandomSyntax(int.Parse(Environment.GetEnvironmentVariable("QUERY_SEED") ?? "1", CultureInfo.InvariantCulture));
        string[] queries = [.. Enumerable.Range(0, 200).Select(_ => syntax.Next())];
        var comparison = new Comparison(rows, queries);

        var faults = queries.Zip(await comparison.Run(Help.All)).Concat(queries.Zip(await comparison.Run(Help.None)))
            .Where(result => result.Second.Outcome != Outcome.Right)
            .Select(result => $"{result.First[result.First.IndexOf("return", StringComparison.Ordinal)..]}\n  {result.Second}");
        Assert.True(!faults.Any(), string.Join('\n', faults.Take(20)));
    }
}
