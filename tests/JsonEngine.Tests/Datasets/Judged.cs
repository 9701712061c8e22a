namespace JsonEngine.Tests.Datasets;

internal static class Judged
{
    public static string Vicuna => PublicData.PathOf("vicuna/comparisons.jsonl");

    /// <summary>A comparison that the first engine wins, or ties. Each engine answers with "by" and its name.</summary>
    public static ComparisonResult Comparison(string query, bool tie, params (string Engine, double? Score)[] candidates) => new()
    {
        ComparisonId = "c",
        Query = query,
        Candidates = [.. candidates.Select(c => new ComparisonCandidate
        {
            EngineId = c.Engine,
            Output = $"by {c.Engine}",
            Metrics = new() { QualityScore = c.Score },
        })],
        Winner = new() { EngineId = candidates[0].Engine, Score = candidates[0].Score ?? 1, Tie = tie },
    };

    public static IEnumerable<ComparisonResult> Wins(string winner, string loser, int times) =>
        Enumerable.Repeat(Comparison("q", tie: false, (winner, null), (loser, null)), times);

    public static TrainingSample Sample(string input, string output, TrainingTier tier = TrainingTier.Gold) => new()
    {
        SampleId = "s",
        CreatedAt = DateTimeOffset.UnixEpoch,
        Tier = tier,
        Input = input,
        Output = output,
        Validation = new() { QualityScore = 1, Validated = true },
    };
}
