namespace JsonEngine.Analyzers.Tests;

public class AllRulesTests
{
    [Fact]
    public void Every_rule_has_a_section_in_the_docs()
    {
        string page = File.ReadAllText(Repository.PathOf("docs/diagnostics.md"));

        Assert.All(Verify.Analyzers.SelectMany(analyzer => analyzer.SupportedDiagnostics), rule =>
        {
            Assert.Contains($"## {rule.Id}: {rule.Title}", page);
            Assert.EndsWith($"docs/diagnostics.md#{rule.Id}-{rule.Title}".Replace(' ', '-'), rule.HelpLinkUri, StringComparison.OrdinalIgnoreCase);
        });
    }

    // An editor runs the analyzers after every keystroke.
    [Fact]
    public async Task No_analyzer_throws_on_half_typed_code()
    {
        const string Program = """"
            var c = DataCollector.Open(new JsonEngineOptions { Training = { GoldThreshold = 0.5 }, Aggregation = { ComputePercentiles = [0.9, 1e30] } });
            c.Collect(Comparison with { Candidates = new List<ComparisonCandidate> { new() { EngineId = "\ud800" } }, Winner = new() { EngineId = "b" } });
            c.Collect(new EngineExecution<Uri[], (int, Order)> { Timestamp = default, Tags = new string[0], SchemaVersion = 'x' });
            c.CollectTrainingSample("""
                {"tier": "é\n", "validation": {"quality_score": 1e999}}
                """);
            c?.FlushAsync();
            Logs.Where(e => e.Model == "a" ? e.LatencyMs > 1 : $"{e.Route}" == "").Count(e => e.Tags.Any(t => t.Trim() == e.Model?.Trim()));
            [JsonSerializable(typeof(Tree<int>))] abstract class AppJson() : JsonSerializerContext(null);
            record Tree<T>(Tree<T[]> Deeper);
            """";
        var random = new Random(3);
        HashSet<string> ids = [];
        for (int round = 0; round < 100; round++)
        {
            string damaged = Program.Remove(random.Next(Program.Length - 20), random.Next(20));
            foreach (var diagnostic in (await Verify.Analyze(damaged)).Found)
            {
                Assert.True(diagnostic.Id.StartsWith("JE", StringComparison.Ordinal), $"{diagnostic}\n{damaged}");
                ids.Add(diagnostic.Id);
            }
        }

        Assert.InRange(ids.Count, 10, 13);
    }
}
