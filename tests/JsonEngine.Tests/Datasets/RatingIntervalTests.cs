using static JsonEngine.Tests.Datasets.Judged;

namespace JsonEngine.Tests.Datasets;

public class RatingIntervalTests
{
    [Fact]
    public void Engines_that_nothing_links_are_ranked_apart_with_a_warning()
    {
        var ranking = EngineRanking.From([.. Wins("a", "b", 50), .. Wins("c", "d", 1), .. Wins("d", "e", 1)]);

        Assert.Equal([("c", 1), ("d", 1), ("e", 1), ("a", 2), ("b", 2)], ranking.Engines.Select(engine => (engine.EngineId, engine.Group)));
        Assert.EndsWith("(c, d, e), (a, b).", Assert.Single(ranking.Report.Warnings), StringComparison.Ordinal);
        Assert.Empty(EngineRanking.From(Wins("a", "b", 5)).Report.Warnings);
    }

    [Fact]
    public void Two_engines_share_Woolfs_interval_of_their_log_odds()
    {
        var leader = EngineRanking.From([.. Wins("a", "b", 30), .. Wins("b", "a", 10)]).Engines[0];

        double half = 1.959964 * Math.Sqrt((1 / 30.5) + (1 / 10.5)) * 400 / Math.Log(10) / 2;
        Assert.Equal(leader.Rating - half, leader.RatingLow, tolerance: 1e-3);
        Assert.Equal(leader.Rating + half, leader.RatingHigh, tolerance: 1e-3);
    }

    [Fact]
    public void The_interval_holds_the_true_rating_about_19_times_in_20()
    {
        var random = new Random(1);
        Dictionary<string, double> truth = new() { ["a"] = 1120, ["b"] = 1020, ["c"] = 980, ["d"] = 880 };
        (string First, string Second)[] pairs = [("a", "b"), ("b", "c"), ("c", "d"), ("a", "c")];
        bool FirstWins((string First, string Second) pair) =>
            random.NextDouble() < 1 / (1 + Math.Pow(10, (truth[pair.Second] - truth[pair.First]) / 400));

        int held = Enumerable.Range(0, 250).Sum(_ => EngineRanking
            .From(pairs.SelectMany(pair => Enumerable.Repeat(pair, 40))
                .SelectMany(pair => FirstWins(pair) ? Wins(pair.First, pair.Second, 1) : Wins(pair.Second, pair.First, 1)))
            .Engines.Count(engine => engine.RatingLow < truth[engine.EngineId] && truth[engine.EngineId] < engine.RatingHigh));

        Assert.InRange(held, 925, 980);
    }
}
