using System.Text.Json;
using JsonEngine.Conversations;
using Microsoft.Extensions.AI;
using Microsoft.Extensions.AI.Evaluation;

namespace JsonEngine.Tracing;

/// <summary>Turns the verdicts of Microsoft.Extensions.AI.Evaluation into scores.</summary>
public static class EvaluationScores
{
    /// <summary>
    /// One score for each metric that has a number or a truth value, with its reason as the comment. Collect them to store them.
    /// </summary>
    /// <param name="result">What an evaluator found.</param>
    /// <param name="callId">The call that it judged, as <c>response.GetCallId()</c> gives it.</param>
    /// <param name="options">Who judged, and the scales of the metrics.</param>
    /// <exception cref="JsonEngineException">A number lies outside its metric's scale.</exception>
    public static IReadOnlyList<CallScore> ToScores(this EvaluationResult result, string callId, EvaluationOptions? options = null)
    {
        ArgumentException.ThrowIfNullOrEmpty(callId);
        return ScoresOf(result, callId, traceId: null, options ?? new());
    }

    /// <summary>Has an evaluator judge a call that was recorded with its content, at any time after it, and stores the scores.</summary>
    /// <param name="collector">Stores the scores.</param>
    /// <param name="call">The call, as a store gives it.</param>
    /// <param name="evaluator">The judge.</param>
    /// <param name="options">The model that the evaluator asks, and the scales of its metrics.</param>
    /// <param name="cancellationToken">Stops the evaluator.</param>
    /// <exception cref="JsonEngineException">The call has no id or no content, or a number lies outside its metric's scale.</exception>
    public static async Task<IReadOnlyList<CallScore>> EvaluateAsync(
        this DataCollector collector,
        EngineExecution<JsonElement, JsonElement> call,
        IEvaluator evaluator,
        EvaluationOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(collector);
        ArgumentNullException.ThrowIfNull(call);
        ArgumentNullException.ThrowIfNull(evaluator);
        options ??= new();
        string id = call.ModelCall?.Id ?? throw new JsonEngineException($"A call of trace {call.TraceId} has no model_call.id to score.");
        var prompt = TurnReader.Read(call.Input, Turn.User).ConvertAll(MessageOf);
        if (prompt.Count == 0)
        {
            throw new JsonEngineException($"The call {id} was recorded without its content, so there is nothing to judge.");
        }

        var response = new ChatResponse(TurnReader.Read(call.Output, Turn.Assistant).ConvertAll(MessageOf)) { ModelId = call.EngineId };
        var result = await evaluator.EvaluateAsync(prompt, response, options.Judge, options.Context, cancellationToken)
            .ConfigureAwait(false);
        var scores = ScoresOf(result, id, call.TraceId, options);
        foreach (var score in scores)
        {
            await collector.CollectAsync(score, cancellationToken).ConfigureAwait(false);
        }

        return scores;
    }

    private static List<CallScore> ScoresOf(EvaluationResult result, string callId, string? traceId, EvaluationOptions options)
    {
        ArgumentNullException.ThrowIfNull(result);
        List<CallScore> scores = [];
        foreach (var metric in result.Metrics.Values)
        {
            if (ValueOf(metric, options) is { } value)
            {
                // The library's evaluators note here which model they asked.
                string? model = metric.Metadata?.TryGetValue("eval-model", out string? asked) == true ? asked : null;
                var source = model is null && options.Judge is null ? ScoreSource.Code : ScoreSource.Model;
                scores.Add(CallScore.ForCall(callId, metric.Name, value, source) with
                {
                    TraceId = traceId,
                    Scorer = options.Scorer ?? model,
                    Comment = metric.Reason ?? metric.Interpretation?.Reason,
                });
            }
        }

        return scores;
    }

    private static double? ValueOf(EvaluationMetric metric, EvaluationOptions options)
    {
        if (metric is not NumericMetric { Value: { } number })
        {
            // For a metric such as "Indirect Attack" true is bad, which only its interpretation tells.
            return metric is not BooleanMetric { Value: { } holds } ? null : (metric.Interpretation?.Failed ?? !holds) ? 0 : 1;
        }

        (double worst, double best) = options.Scales.TryGetValue(metric.Name, out var scale) ? scale : (0, 1);
        return (number - worst) / (best - worst) is >= 0 and <= 1 and var value ? Math.Abs(value) : throw new JsonEngineException(
            FormattableString.Invariant($"The metric '{metric.Name}' is {number}, outside {worst} to {best}. Set its scale in Scales."));
    }

    private static ChatMessage MessageOf(Turn turn) => new(
        new ChatRole(turn.Role),
        [.. turn.Text.Length > 0 ? (AIContent[])[new TextContent(turn.Text)] : [], .. turn.Parts.Select(ContentOf).OfType<AIContent>()]);

    private static AIContent? ContentOf(TurnPart part) => part switch
    {
        ToolCallPart call => new FunctionCallContent(call.Id ?? "", call.Name, ArgumentsOf(call)),
        ToolResultPart result => new FunctionResultContent(result.Id ?? "", result.Result),
        ReasoningPart reasoning => new TextReasoningContent(reasoning.Text),
        _ => null,
    };

    private static Dictionary<string, object?>? ArgumentsOf(ToolCallPart call) => call.Arguments is { ValueKind: JsonValueKind.Object } all
        ? all.EnumerateObject().DistinctBy(one => one.Name).ToDictionary(one => one.Name, one => (object?)one.Value)
        : null;
}
