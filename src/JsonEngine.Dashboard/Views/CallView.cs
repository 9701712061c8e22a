using System.Globalization;
using JsonEngine.Conversations;
using JsonEngine.Dashboard.Figures;
using JsonEngine.Dashboard.Web;
using JsonEngine.Tracing;

namespace JsonEngine.Dashboard.Views;

/// <summary>Calls that were recorded with no id can share an address.</summary>
internal sealed record FoundCalls(IReadOnlyList<CallDetails> Calls) : Answer;

/// <summary><c>Answer</c> is the text that a viewer may correct, and null where a correction would be taken for another call's.</summary>
internal sealed record CallDetails(
    CallSummary Summary,
    IReadOnlyList<Message> Messages,
    string? Answer,
    IReadOnlyList<Fact> Details,
    IReadOnlyList<string> Tags,
    IReadOnlyList<GivenScore> Scores);

internal sealed record Fact(string Name, string Value);

internal sealed record GivenScore(
    string Name, double Value, long Time, string Source, string? Scorer, string? Comment, string? CorrectedOutput)
{
    public static GivenScore Of(CallScore score) => new(
        score.Name, score.Value, score.Timestamp.ToUnixTimeSeconds(), score.Source.ToString().ToLowerInvariant(),
        score.Scorer, score.Comment, score.CorrectedOutput);
}

internal static class CallView
{
    private const int MaxCalls = 20;

    public static FoundCalls Of(ViewRequest request) => new(Find(request).Take(MaxCalls).ToList().ConvertAll(call => new CallDetails(
        CallSummary.Of(call, request.Data.Scores),
        Message.AllOf(call),
        call.ModelCall?.Id is not null || IsAloneInTrace(call, request) ? AnswerOf(call) : null,
        DetailsOf(call),
        call.Tags ?? [],
        [.. request.Data.Scores.For(call.ModelCall?.Id, call.TraceId).Select(GivenScore.Of)])));

    private static Calls Find(ViewRequest request)
    {
        if (request["id"] is { } id)
        {
            return request.Data.Calls.Where(e => e.ModelCall.Id == id);
        }

        double? at = request.Number("at", 0, DateTimeOffset.MaxValue.ToUnixTimeSeconds()), ms = request.Number("ms", 0, long.MaxValue);
        if ((request["trace"], request["model"], at, ms) is not ({ } trace, { } model, { } seconds, { } latency))
        {
            throw new RequestException("The address of a call has its id, or else its trace, at, model and ms.");
        }

        var time = DateTimeOffset.FromUnixTimeSeconds((long)seconds);
        return request.Data.Calls.Where(e =>
            e.Timestamp >= time && e.TraceId == trace && e.EngineId == model && e.Metrics.LatencyMs == latency
            && e.Timestamp <= time.AddTicks(TimeSpan.TicksPerSecond - 1));
    }

    private static bool IsAloneInTrace(Call call, ViewRequest request) => request.Data.Calls.Count(e => e.TraceId == call.TraceId) == 1;

    private static string? AnswerOf(Call call) => TurnReader.Read(call.Input, Turn.User).Count == 0 ? null
        : TurnReader.Read(call.Output, Turn.Assistant) is [.., { Role: Turn.Assistant } last] ? last.Text
        : "";

    private static List<Fact> DetailsOf(Call call)
    {
        var (model, metrics) = (call.ModelCall, call.Metrics);
        (string Name, object? Value)[] all =
        [
            ("Status", call.Status), ("Error", call.ErrorType), ("HTTP status", model?.HttpStatus), ("Finish reason", model?.FinishReason),
            ("Provider", model?.Provider), ("Answered by", model?.ResponseModel), ("Instance", call.EngineInstanceId),
            ("Local cache", model?.CacheHit == true ? "hit" : null), ("Tokens from cache", metrics.TokensCached),
            ("Tokens to cache", model?.TokensCacheWrite), ("Reasoning tokens", model?.TokensReasoning), ("Quality", metrics.QualityScore),
        ];
        return [.. all.Where(fact => fact.Value is not null)
            .Select(fact => new Fact(fact.Name, Convert.ToString(fact.Value, CultureInfo.InvariantCulture)!.Cut(2000)))];
    }
}
