using static JsonEngine.Tests.Datasets.Judged;

namespace JsonEngine.Tests.Datasets;

public class EngineRankingTests
{
    [Fact]
    public void The_vicuna_comparisons_give_the_published_wins()
    {
        var engines = EngineRanking.FromJsonl(Vicuna).Engines;

        Assert.Equal(
            [("alpaca-13b", 3), ("bard", 30), ("gpt-3.5-turbo", 44), ("llama-13b", 3), ("vicuna-13b", 207)],
            engines.Select(engine => (engine.EngineId, engine.Wins)).OrderBy(engine => engine.EngineId, StringComparer.Ordinal));
        Assert.Equal((287, 2 * 33), (engines.Sum(engine => engine.Losses), engines.Sum(engine => engine.Ties)));
        Assert.Equal(["gpt-3.5-turbo", "vicuna-13b", "bard"], engines.Take(3).Select(engine => engine.EngineId));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(20_000)]
    public void An_unbeaten_engine_leads_by_the_odds_with_one_tie_added(int wins)
    {
        var engines = EngineRanking.From([.. Wins("a", "b", wins), .. Wins("b", "c", wins)]).Engines;

        double lead = 400 * Math.Log10((wins + 0.5) / 0.5);
        Assert.Equal([1000 + lead, 1000, 1000 - lead], engines.Select(engine => engine.Rating), (a, b) => Math.Abs(a - b) < 1e-4);
    }

    [Fact]
    public void Fitted_ratings_expect_the_points_that_each_engine_took()
    {
        var random = new Random(1);
        string[] names = ["a", "b", "c", "d", "e", "f"];
        var wins = names.SelectMany(i => names.Where(j => j != i).Select(j => (i, j))).ToDictionary(pair => pair, _ => random.Next(1, 40));

        var rating = EngineRanking.From(wins.SelectMany(pair => Wins(pair.Key.i, pair.Key.j, pair.Value)))
            .Engines.ToDictionary(e => e.EngineId, e => e.Rating);

        Assert.All(wins.Keys.GroupBy(pair => pair.i), pairs => Assert.Equal(
            pairs.Sum(pair => wins[pair] + 0.5),
            pairs.Sum(pair => (wins[pair] + wins[(pair.j, pair.i)] + 1) / (1 + Math.Pow(10, (rating[pair.j] - rating[pair.i]) / 400))),
            1e-6));
    }

    [Fact]
    public void The_interval_is_wilsons()
    {
        // Newcombe (1998), Statistics in Medicine 17: 81 of 263 gives 0.2553 to 0.3662, and 0 of 20 gives 0 to 0.1611.
        var engines = EngineRanking.From([.. Wins("a", "b", 81), .. Wins("b", "a", 182), .. Wins("c", "d", 20)]).Engines.ToDictionary(
            e => e.EngineId);

        Assert.Equal((0.2553, 0.3662), (Math.Round(engines["a"].WinRateLow, 4), Math.Round(engines["a"].WinRateHigh, 4)));
        Assert.Equal((0, 0.1611), (engines["d"].WinRateLow, Math.Round(engines["d"].WinRateHigh, 4)));
        Assert.Equal(2000, engines["c"].Rating + engines["d"].Rating, 1e-6);
    }

    [Fact]
    public void In_a_tie_among_three_a_lower_score_still_loses()
    {
        var engines = EngineRanking.From([Comparison("q", tie: true, ("a", 0.9), ("b", 0.9), ("c", 0.2)), .. Wins("a", "a", 1)]).Engines;

        Assert.Equal([("a", 0, 0, 1), ("b", 0, 0, 1), ("c", 0, 1, 0)], engines.Select(e => (e.EngineId, e.Wins, e.Losses, e.Ties)));
    }

    [Fact]
    public void A_bad_line_throws_with_its_place_unless_skipped()
    {
        using var directory = new TempDirectory();
        string good = Wins("a", "b", 1).Single().ToJson();
        directory.Write(
            "comparisons.jsonl", $"{good}\n{good.Replace("\"winner\":{\"engine_id\":\"a\"", "\"winner\":{\"engine_id\":\"z\"")}\n{good}\n");

        Assert.Equal(2, Assert.Throws<BadLineException>(() => EngineRanking.FromJsonl(directory.Path)).Line);
        var ranking = EngineRanking.FromJsonl(directory.Path, new() { SkipBadLines = true });
        Assert.Equal(2, ranking.Engines[0].Wins);
        Assert.Contains("/winner/engine_id", Assert.Single(ranking.Report.BadLines).Cause);
    }

    [Fact]
    public void Null_for_an_optional_field_costs_no_comparison()
    {
        using var directory = new TempDirectory();
        string path =
            directory.Write("exported.jsonl", Wins("a", "b", 1).Single().ToJson()[..^1] + ",\"trace_id\":null,\"metrics\":null}\n");

        Assert.Equal(1, EngineRanking.FromJsonl(path).Engines[0].Wins);
    }

    [Fact]
    public void A_file_of_other_events_is_an_error_even_when_skipping()
    {
        using var directory = new TempDirectory();
        string path = directory.Write("logs.jsonl", "{\"model\":\"a\"}\n");

        var error = Assert.Throws<JsonEngineException>(() => EngineRanking.FromJsonl(path, new() { SkipBadLines = true }));
        Assert.Contains("no valid comparison", error.Message);
    }
}
