using JsonEngine.Tracing;

namespace JsonEngine.Dashboard.Figures;

internal sealed record MeanScore(string Name, int Count, double Mean)
{
    private const int MaxNames = 20;

    /// <summary>
    /// The mean under each name, the most used first; null for no scores. That of a trace counts once, however many calls bring it.
    /// </summary>
    public static List<MeanScore>? Of(IEnumerable<CallScore> scores) => scores
        .Distinct<CallScore>(ReferenceEqualityComparer.Instance)
        .GroupBy(score => score.Name, (name, named) => new MeanScore(name, named.Count(), named.Average(score => score.Value)))
        .OrderByDescending(mean => mean.Count)
        .ThenBy(mean => mean.Name, StringComparer.Ordinal)
        .Take(MaxNames)
        .ToList() is [_, ..] means ? means : null;
}

/// <summary>A call that has scores, with what they are grouped by.</summary>
internal sealed record ScoredCall(string? Key, DateTimeOffset Time, IReadOnlyList<CallScore> Scores)
{
    public static readonly string[] Columns = ["trace_id", "model_call", "model_call.id"];

    public static List<ScoredCall> In(Calls calls, Dimension by, ScoreBook book) => book.Scores.Count == 0 ? [] :
    [
        .. book.Scored(calls)
            .Pick(["timestamp", .. Columns, .. by.Columns],
                e => new ScoredCall(by.Value(e), e.Timestamp, book.For(e.ModelCall?.Id, e.TraceId))),
    ];
}
