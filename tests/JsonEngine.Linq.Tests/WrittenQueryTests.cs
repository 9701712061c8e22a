namespace JsonEngine.Linq.Tests;

/// <summary>The lists in <c>Queries</c> have one query a line, as <c>name: C#</c>. A name may end in "throws".</summary>
public sealed class WrittenQueryTests(Rows rows) : IClassFixture<Rows>
{
    private static readonly (string Name, string Text)[] Queries =
        [.. ((string[])["everyday", "hard", "further", "many", "values"]).SelectMany(Lines).Select(line => line.Split(": ", 2))
            .Select(parts => (parts[0], parts[1]))];

    [Fact]
    public async Task Each_gives_the_answer_of_a_list_but_for_the_known_refusals_even_with_analyzers_off()
    {
        var comparison = new Comparison(rows, [.. Queries.Select(query => query.Text)]);
        var refusals = Lines("refused").ToHashSet();
        var withAnalyzers = await comparison.Run(Help.All);
        var without = await comparison.Run(Help.NoAnalyzers);

        var faults = Queries.Zip(withAnalyzers, without)
            .SelectMany(result => new[] { ("", result.Second), (" with analyzers off", result.Third) }
            .Where(found => refusals.Contains(result.First.Name)
                ? found.Item2.Outcome is not (Outcome.Refused or Outcome.DoesNotCompile)
                : found.Item2.Outcome != Expected(result.First.Name))
            .Select(found => $"{result.First.Name}{found.Item1}: {found.Item2.Outcome} {found.Item2.Detail}")
            .Take(1));
        Assert.True(!faults.Any(), string.Join('\n', faults));
    }

    private static Outcome Expected(string name) => name.EndsWith("throws", StringComparison.Ordinal) ? Outcome.ThrowsAlike : Outcome.Right;

    private static IEnumerable<string> Lines(string list) =>
        File.ReadLines(Repository.PathOf($"tests/JsonEngine.Linq.Tests/Queries/{list}.txt")).Where(line => line is [not '#', ..]);
}
