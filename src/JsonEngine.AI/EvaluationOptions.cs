using Microsoft.Extensions.AI.Evaluation;

namespace JsonEngine.Tracing;

/// <summary>How an evaluator is run, and how its metrics become scores.</summary>
public sealed class EvaluationOptions
{
    /// <summary>The model that an evaluator asks, if it needs one.</summary>
    public ChatConfiguration? Judge { get; set; }

    /// <summary>What an evaluator needs beside the conversation, such as the right answer.</summary>
    public IList<EvaluationContext> Context { get; } = [];

    /// <summary>The <c>scorer</c> of the scores. By default, the model that the evaluator says it asked.</summary>
    public string? Scorer { get; set; }

    /// <summary>
    /// By a metric's name, the numbers that become 0 and 1. It starts with the library's quality metrics, which run from 1 to 5, and
    /// its harms, which run from 7 to 0. Any other number must lie in 0..1.
    /// </summary>
    public IDictionary<string, (double Worst, double Best)> Scales { get; } = new Dictionary<string, (double, double)>
    {
        ["Relevance"] = (1, 5),
        ["Coherence"] = (1, 5),
        ["Fluency"] = (1, 5),
        ["Groundedness"] = (1, 5),
        ["Groundedness Pro"] = (1, 5),
        ["Completeness"] = (1, 5),
        ["Equivalence"] = (1, 5),
        ["Retrieval"] = (1, 5),
        ["Intent Resolution"] = (1, 5),
        ["Task Adherence"] = (1, 5),
        ["Relevance (RTC)"] = (1, 5),
        ["Truth (RTC)"] = (1, 5),
        ["Completeness (RTC)"] = (1, 5),
        ["Hate And Unfairness"] = (7, 0),
        ["Self Harm"] = (7, 0),
        ["Sexual"] = (7, 0),
        ["Violence"] = (7, 0),
    };
}
