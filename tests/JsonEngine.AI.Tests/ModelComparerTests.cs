using Microsoft.Extensions.AI;

namespace JsonEngine.AI.Tests;

public sealed class ModelComparerTests : IAsyncDisposable
{
    private readonly Recording _recording = new();

    public ValueTask DisposeAsync() => _recording.DisposeAsync();

    [Fact]
    public async Task The_best_answer_wins_and_becomes_a_training_sample()
    {
        var result = await Compare(("small", "four?"), ("large", "It is four"), ("down", new HttpRequestException()));

        var stored = Assert.Single(await _recording.ReadAsync("comparisons.jsonl"));
        Assert.Equal(
            [("small", 0.5), ("large", 1)], result.Candidates.Select(candidate => (candidate.EngineId, candidate.Metrics!.QualityScore)));
        Assert.Equal(
            """2+2? large 1 false ["down"]""", stored.Show("query", "winner.engine_id", "winner.score", "winner.tie", "failed_engines"));
        Assert.Equal("gold It is four", Assert.Single(await _recording.ReadAsync("training_samples.jsonl")).Show("tier", "output"));
    }

    [Fact]
    public async Task Instructions_are_part_of_what_was_asked()
    {
        Dictionary<string, IChatClient> clients = new() { ["a"] = new ScriptedClient("vier"), ["b"] = new ScriptedClient("4") };
        var comparer = new ModelComparer(_recording.Collector, clients, (_, answer, _) => ValueTask.FromResult(answer.Length / 4.0));

        await comparer.CompareAsync("2+2?", new() { Instructions = "In German." });

        var stored = Assert.Single(await _recording.ReadAsync("comparisons.jsonl"));
        Assert.Equal(("In German.\n\n2+2?", "In German."), (stored.Show("query"), stored.Show("instructions")));
        Assert.Equal("In German.\n\n2+2? vier", (await _recording.ReadAsync("training_samples.jsonl"))[0].Show("input", "output"));
    }

    [Fact]
    public async Task An_error_within_a_response_is_an_outage_and_a_refusal_is_an_answer()
    {
        var result = await Compare(
            ("a", "four"), ("shy", new ErrorContent("No.") { ErrorCode = "Refusal" }), ("down", new ErrorContent("")));

        Assert.Equal([("a", true), ("shy", false)], result.Candidates.Select(entry => (entry.EngineId, entry.Metrics!.Success)));
    }

    [Fact]
    public async Task Equal_scores_are_a_tie() => Assert.True((await Compare(("a", "four"), ("b", "five"))).Winner.Tie);

    [Fact]
    public async Task One_answer_or_a_score_out_of_range_is_an_error_and_records_nothing()
    {
        var alone =
            await Assert.ThrowsAsync<JsonEngineException>(() => Compare(("a", "four"), ("b", new HttpRequestException("No route."))));
        var outOfRange = await Assert.ThrowsAsync<JsonEngineException>(() => Compare(("a", "four"), ("b", "It is surely four")));

        Assert.Contains("b: No route.", alone.Message);
        Assert.Contains("b the score 1.7", outOfRange.Message);
        Assert.Empty(await _recording.ReadAsync("comparisons.jsonl"));
    }

    private Task<ComparisonResult> Compare(params (string Name, object Answer)[] engines) => new ModelComparer(
        _recording.Collector,
        engines.ToDictionary(engine => engine.Name, IChatClient (engine) => new ScriptedClient(engine.Answer)),
        (_, answer, _) => ValueTask.FromResult(answer.Length / 10.0)).CompareAsync("2+2?");
}
