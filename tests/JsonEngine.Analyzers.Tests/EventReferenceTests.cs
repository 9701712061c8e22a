namespace JsonEngine.Analyzers.Tests;

public class EventReferenceTests
{
    [Fact]
    public async Task A_winner_must_be_a_candidate()
    {
        string[] messages = await Verify.Diagnostics("""
            _ = new ComparisonResult
            {
                ComparisonId = "c", Query = "q",
                Candidates = [new() { EngineId = "small", Output = Text }, new() { EngineId = "large", Output = Text }],
                Winner = new() { EngineId = {|JE1004:"Large"|}, Score = 1 },
            };
            """);

        Assert.Equal(["\"Large\" is not among the values at /candidates/*/engine_id, which are: \"small\", \"large\""], messages);
    }

    [Fact]
    public Task Nothing_is_said_unless_every_candidate_is_known() => Verify.Diagnostics("""
        ComparisonCandidate other = Comparison.Candidates[0];
        _ = Comparison with { Winner = new() { EngineId = "x", Score = 1 } };
        _ = Comparison with { Candidates = [other, other with { EngineId = "a" }], Winner = Comparison.Winner with { EngineId = "x" } };
        _ = new Order { Depots = ["ab", "cd"], ShipsFrom = "cd" };
        _ = new Order { Depots = ["ab", Text], ShipsFrom = "cd" };
        _ = new Order { Depots = ["ab", .. Call.Tags], ShipsFrom = "cd" };
        _ = new Order { Depots = ["ab"], ShipsFrom = Text };
        _ = new Order { Depots = ["ab"], ShipsFrom = null };
        """);

    [Fact]
    public Task The_fix_offers_each_candidate() => Verify.Fix(
        """_ = new Order { Depots = ["ab", "cd"], ShipsFrom = {|JE1004:"dc"|} };""",
        """_ = new Order { Depots = ["ab", "cd"], ShipsFrom = "cd" };""",
        choice: 1);
}
