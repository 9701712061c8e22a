using System.Text;
using System.Text.Json;
using Microsoft.Extensions.AI.Evaluation;

namespace JsonEngine.Otlp.Tests;

public sealed class ScoreTests
{
    private const string Ask = """{"role":"user","content":"Weather?"}""";
    private const string Calling = """{"role":"assistant","content":"","parts":[{"type":"tool_call","name":"sky"}]}""";
    private const string Result = """{"role":"tool","content":"","parts":[{"type":"tool_result","result":{"mm":4}}]}""";

    private const string Loop = """{"messages":[{"role":"user","content":"Weather?"},{"role":"assistant","content":null,"tool_calls":"""
        + """[{"id":"call_1","type":"function","function":{"name":"sky","arguments":"{}"}}]},"""
        + """{"role":"tool","tool_call_id":"call_1","content":"{\"mm\":4}"},{"role":"assistant","content":"ANSWER"}]}""";

    [Fact]
    public void Of_two_scores_with_one_target_name_and_scorer_the_later_counts()
    {
        var first = CallScore.ForCall("c", "good", 0.1);
        CallScore[] scores =
        [
            first, first with { Value = 0.2, TraceId = "t" }, first with { Value = 0.3, Timestamp = first.Timestamp.AddDays(-1) },
            first with { Value = 0.4, Scorer = "judge" }, CallScore.ForTrace("t", "good", 0.5), CallScore.ForTrace("t", "solved", 0.6),
        ];

        var book = new ScoreBook(scores);

        Assert.Equal([0.2, 0.4, 0.6], book.For("c", "t").Select(score => score.Value).Order());
        Assert.Equal([0.5, 0.6], book.For("d", "t").Select(score => score.Value));
        Assert.NotEmpty((first with { CallId = null }).Validate());
    }

    [Fact]
    public void A_traces_score_counts_once_for_each_of_its_engines()
    {
        Call[] calls = [CallOf("a"), CallOf("b"), CallOf("c") with { EngineId = "n" }, CallOf("d", trace: "u")];
        var book = new ScoreBook([CallScore.ForTrace("t", "good", 1), CallScore.ForCall("d", "good", 0)]);

        Assert.Equal([new("m", "good", 2, 0.5), new("n", "good", 1, 1)], book.ByEngine(EngineExecutionStore.FromRecords(calls)));
    }

    [Fact]
    public async Task A_scored_trace_gives_its_tool_loop_once_with_the_last_answer_corrected()
    {
        Call[] calls = [CallOf("b", $"[{Ask},{Calling},{Result}]", "\"Dry.\"", second: 2), CallOf("a", "\"Weather?\"", $"[{Calling}]")];

        var (lines, _) = await ExportAsync(calls, [CallScore.ForTrace("t", "good", 1) with { CorrectedOutput = "Wet." }]);

        Assert.Equal([Loop.Replace("ANSWER", "Wet.")], lines);
    }

    [Fact]
    public async Task A_correction_keeps_the_tool_calls_that_one_event_holds()
    {
        var call = CallOf("a", "\"Weather?\"", $$"""[{{Calling}},{{Result}},{"role":"assistant","content":"Dry."}]""");
        CallScore[] scores = [CallScore.ForCall("a", "good", 0) with { CorrectedOutput = "Wet." }];

        Assert.Equal(new DatasetSummary { BelowScore = 1, CorrectedBelowScore = 1 }, (await ExportAsync([call], scores)).Summary);
        Assert.Equal([Loop.Replace("ANSWER", "Wet.")], (await ExportAsync([call], scores, keepCorrected: true)).Lines);
    }

    [Fact]
    public async Task What_cannot_be_learnt_from_is_left_out_and_counted()
    {
        Call[] calls =
        [
            CallOf("a"), CallOf("blank", output: "\" \""), CallOf("unrecorded", "\"\"", "\"\""), CallOf("low"),
            CallOf("image", """[{"role":"user","content":"This?","parts":[{"type":"data","media_type":"image/png"}]}]"""),
            CallOf("failed") with { Metrics = new() { LatencyMs = 1, Success = false } },
        ];
        CallScore[] scores =
        [
            .. calls.Select(call => CallScore.ForCall(call.ModelCall!.Id!, "good", 0.9)),
            CallScore.ForCall("a", "good", 0.7) with { Scorer = "judge" }, CallScore.ForCall("low", "good", 0.6) with { Scorer = "judge" },
        ];

        var (_, summary) = await ExportAsync(calls, scores);

        Assert.Equal(new DatasetSummary { TrainingLines = 1, BlankAnswers = 1, Incomplete = 3, BelowScore = 1 }, summary);
    }

    [Theory]
    [InlineData(DatasetShape.Chat, " \n", "b", 0)]
    [InlineData(DatasetShape.PromptCompletion, "a", "", 1)]
    [InlineData(DatasetShape.Preference, "", "b", 0)]
    [InlineData(DatasetShape.OpenAIPreference, "a", " ", 1)]
    public async Task No_shape_teaches_a_blank_answer(DatasetShape shape, string winner, string loser, int lines)
    {
        var comparison = new ComparisonResult
        {
            ComparisonId = "c",
            Query = "q",
            Winner = new() { EngineId = "w", Score = 1 },
            Candidates = [new() { EngineId = "w", Output = winner }, new() { EngineId = "l", Output = loser }],
        };

        var summary = await TrainingDataset.WriteAsync([comparison], Stream.Null, new() { Shape = shape });

        Assert.Equal(new DatasetSummary { TrainingLines = lines, BlankAnswers = 1 - lines }, summary);
    }

    [Fact]
    public void An_evaluators_metrics_become_scores_on_their_scales()
    {
        var relevance = new NumericMetric("Relevance", 4, "On topic.");
        relevance.AddOrUpdateMetadata("eval-model", "gpt-4.1");
        var result = new EvaluationResult(
            relevance, new NumericMetric("Violence", 7), new NumericMetric("BLEU", 0.3), new NumericMetric("Fluency"),
            new StringMetric("Mood", "calm"), new BooleanMetric("Polite", true),
            new BooleanMetric("Indirect Attack", true) { Interpretation = new(EvaluationRating.Unacceptable, failed: true) });

        var scores = result.ToScores("c");

        Assert.Equal([0.75, 0, 0.3, 1, 0], scores.Select(score => score.Value));
        Assert.Equal((ScoreSource.Model, "gpt-4.1", "On topic."), (scores[0].Source, scores[0].Scorer, scores[0].Comment));
        var unscaled = new EvaluationResult(new NumericMetric("Stars", 9));
        Assert.Contains("Stars", Assert.Throws<JsonEngineException>(() => unscaled.ToScores("c")).Message);
    }

    private static Call CallOf(string id, string input = "\"q\"", string output = "\"a\"", string trace = "t", int second = 0) => new()
    {
        TraceId = trace,
        TaskId = "chat",
        EngineId = "m",
        Timestamp = SentSpan.Origin.AddSeconds(second),
        Input = JsonElement.Parse(input),
        Output = JsonElement.Parse(output),
        Metrics = new() { LatencyMs = 1, Success = true },
        ModelCall = new() { Id = id },
    };

    private static async Task<(string[] Lines, DatasetSummary Summary)> ExportAsync(
        Call[] calls, CallScore[] scores, bool keepCorrected = false)
    {
        using var output = new MemoryStream();
        var options = new DatasetOptions
        {
            Shape = DatasetShape.Chat,
            MinScores = new Dictionary<string, double> { ["good"] = 0.8 },
            KeepCorrected = keepCorrected,
        };
        var summary = await TrainingDataset.WriteAsync(calls, new ScoreBook(scores), output, options);
        return (Encoding.UTF8.GetString(output.ToArray()).Split('\n', StringSplitOptions.RemoveEmptyEntries), summary);
    }
}
