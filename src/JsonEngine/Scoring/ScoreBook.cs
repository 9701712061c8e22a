using JsonEngine.Input;
using JsonEngine.Storage;
using CallQuery = JsonEngine.Query<
    JsonEngine.EngineExecution<System.Text.Json.JsonElement, System.Text.Json.JsonElement>,
    JsonEngine.EngineExecutionColumns,
    JsonEngine.EngineExecutionRow>;

namespace JsonEngine.Tracing;

/// <summary>The scores that count: of those with one target, name and scorer, the latest.</summary>
public sealed class ScoreBook
{
    private readonly ILookup<string, CallScore> _ofCall;
    private readonly ILookup<string, CallScore> _ofTrace;

    /// <summary>Takes scores in the order of writing, which decides between two of the same second.</summary>
    public ScoreBook(IEnumerable<CallScore> scores)
    {
        ArgumentNullException.ThrowIfNull(scores);
        Scores =
        [
            .. scores.Where(score => (score.CallId ?? score.TraceId) is not null)
                .OrderBy(score => score.Timestamp).Reverse()
                .DistinctBy(score => (score.CallId, score.CallId is null ? score.TraceId : null, score.Name, score.Scorer ?? ""))
                .Reverse(),
        ];
        _ofCall = Scores.Where(score => score.CallId is not null).ToLookup(score => score.CallId!);
        _ofTrace = Scores.Where(score => score.CallId is null).ToLookup(score => score.TraceId!);
    }

    /// <summary>All scores that count, oldest first.</summary>
    public IReadOnlyList<CallScore> Scores { get; }

    internal static string FileName => InputPaths.ChannelOf(CallScore.Schema.Name);

    /// <summary>Reads the scores of a collector's directory, which need not have any.</summary>
    public static ScoreBook Load(string directory, ReadOptions? options = null) =>
        !Directory.Exists(directory) ? throw new DirectoryNotFoundException($"{directory} is not a directory.")
        : new(ChannelFiles.List(directory, FileName).Count == 0 ? [] : CallScoreStore.ScanJsonl(directory, options));

    /// <summary>A call's own scores and, under any other name, those of its trace. With no call id, those of the trace.</summary>
    public IReadOnlyList<CallScore> For(string? callId, string traceId)
    {
        IEnumerable<CallScore> own = OfCall(callId);
        return [.. _ofTrace[traceId].Where(score => !own.Any(mine => mine.Name == score.Name)), .. own];
    }

    /// <summary>The mean of each score for each engine, over these calls.</summary>
    public IReadOnlyList<EngineScore> ByEngine(CallQuery calls)
    {
        ArgumentNullException.ThrowIfNull(calls);
        return Scores.Count == 0 ? [] : ByEngine(Scored(calls).Select(e => (e.ModelCall?.Id, e.TraceId, e.EngineId)));
    }

    internal IReadOnlyList<EngineScore> ByEngine(IEnumerable<(string? CallId, string TraceId, string EngineId)> calls) =>
    [
        .. calls.GroupBy(call => call.EngineId)
            .OrderBy(engine => engine.Key, StringComparer.Ordinal)
            .SelectMany(engine => engine.SelectMany(call => For(call.CallId, call.TraceId)).Distinct()
                .GroupBy(score => score.Name)
                .OrderBy(name => name.Key, StringComparer.Ordinal)
                .Select(name => new EngineScore(engine.Key, name.Key, name.Count(), name.Average(score => score.Value)))),
    ];

    internal IEnumerable<CallScore> OfCall(string? callId) => callId is null ? [] : _ofCall[callId];

    /// <summary>Narrows a query to the calls that have a score, or whose trace has.</summary>
    internal CallQuery Scored(CallQuery calls)
    {
        string[] callIds = [.. _ofCall.Select(scores => scores.Key)], traceIds = [.. _ofTrace.Select(scores => scores.Key)];
        return calls.Where(e => callIds.Contains(e.ModelCall.Id) || traceIds.Contains(e.TraceId));
    }
}
