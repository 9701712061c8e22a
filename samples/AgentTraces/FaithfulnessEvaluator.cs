using Microsoft.Extensions.AI;
using Microsoft.Extensions.AI.Evaluation;

namespace AgentTraces;

/// <summary>Whether an answer says what its tools returned. An evaluator that asks a model is used in the same way.</summary>
internal sealed class FaithfulnessEvaluator : IEvaluator
{
    public const string MetricName = "faithful";

    public IReadOnlyCollection<string> EvaluationMetricNames => [MetricName];

    public ValueTask<EvaluationResult> EvaluateAsync(
        IEnumerable<ChatMessage> messages,
        ChatResponse modelResponse,
        ChatConfiguration? chatConfiguration = null,
        IEnumerable<EvaluationContext>? additionalContext = null,
        CancellationToken cancellationToken = default)
    {
        var results = messages.SelectMany(message => message.Contents).OfType<FunctionResultContent>();
        bool holds = results.All(result => modelResponse.Text.Contains($"{result.Result}", StringComparison.Ordinal));
        return new(new EvaluationResult(new BooleanMetric(MetricName, holds)));
    }
}
