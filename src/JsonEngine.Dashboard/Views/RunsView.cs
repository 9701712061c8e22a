using JsonEngine.Dashboard.Web;
using JsonEngine.Tracing;
using RankedRuns = System.Collections.Generic.List<(string? Id, double Rank)>;

namespace JsonEngine.Dashboard.Views;

internal sealed record RunList(int Page, int PageSize, bool HasMore, IReadOnlyList<Run> Rows) : Answer;

/// <summary>A page of traces or sessions. Their ids are found first, mostly with no grouping, and only those are then added up.</summary>
internal sealed class RunsView(ViewRequest request, RunKind kind)
{
    private const int UsualStepsOfRun = 20;
    private const StringComparison AnyCase = StringComparison.OrdinalIgnoreCase;

    private readonly bool _isSession = kind == RunKind.Session;
    private readonly int _needed = (request.Page * ViewRequest.PageSize) + 1;
    private readonly Calls _calls = request.Period.Of(request.Data.Calls);
    private readonly Spans _spans = request.Period.Of(request.Data.Spans, span => span.StartedAt);

    private enum Order
    {
        Latest,
        Slowest,
        Cost,
    }

    private Dictionary<string, string> SessionOfTrace => field ??= _isSession ? Run.SessionsOfTraces(_spans) : [];

    public static RunList Of(ViewRequest request, RunKind kind)
    {
        var order = request.Choice("sort", ("latest", Order.Latest), ("slowest", Order.Slowest), ("cost", Order.Cost));
        string[] ids = [.. new RunsView(request, kind).Ranked(order).Skip((request.Page - 1) * ViewRequest.PageSize)];
        var runs = Run.Find(request.Data, kind, [.. ids.Take(ViewRequest.PageSize)]);
        return new RunList(
            request.Page, ViewRequest.PageSize, ids.Length > ViewRequest.PageSize,
            order == Order.Latest ? [.. runs.OrderByDescending(run => kind == RunKind.Session ? run.End : run.Start)] : runs);
    }

    private IEnumerable<string> Ranked(Order order)
    {
        var (calls, spans) = (_calls, _spans);
        HashSet<string?>? chosen = null;
        if (Matching() is var (matchingCalls, matchingSpans))
        {
            // The steps of a trace lie close in time, so any of them can say how recent it is.
            chosen = order == Order.Latest && !_isSession ? null : RunsWith(matchingCalls, matchingSpans);
            (calls, spans) = chosen is null ? (matchingCalls, matchingSpans)
                : (calls.Where(e => chosen.Contains(IdColumn(e))), spans.Where(span => chosen.Contains(IdColumn(span))));
        }
        else if (_isSession)
        {
            (calls, spans) = (calls.Where(e => e.SessionId != null), spans.Where(span => span.SessionId != null));
        }

        RankedRuns ranked = order switch
        {
            Order.Latest => [.. Latest(calls), .. Latest(spans)],
            Order.Slowest => [.. Slowest(calls), .. Slowest(spans)],
            _ => [.. Costs(calls, chosen), .. Latest(spans).Select(run => (run.Id, double.MinValue))],
        };
        return ranked.OrderByDescending(run => run.Rank).Select(run => run.Id!).Distinct().Take(_needed);
    }

    /// <summary>The steps that the search selects; null when there is no search.</summary>
    private (Calls Calls, Spans Spans)? Matching()
    {
        var (calls, spans) = request["failed"] is null
            ? (_calls, _spans)
            : (_calls.Where(e => !e.Metrics.Success), _spans.Where(span => !span.Success));
        return request["q"]?.Trim() is not { } text ? request["failed"] is null ? null : (calls, spans) : (
            calls.Where(e => e.TraceId.StartsWith(text) || e.SessionId == text || e.ModelCall.UserId == text
                || e.TaskId.Contains(text, AnyCase) || e.EngineId.Contains(text, AnyCase)),
            spans.Where(span =>
                span.TraceId.StartsWith(text) || span.SessionId == text || span.UserId == text || span.Name.Contains(text, AnyCase)));
    }

    private HashSet<string?> RunsWith(Calls calls, Spans spans)
    {
        int most = request.Site.Options.MaxRows;
        HashSet<string?> ids =
        [
            .. calls.Select(e => (Id: IdOf(e), e.TraceId)).AsEnumerable().Concat(spans.Select(span => (Id: IdOf(span), span.TraceId)))
                .Select(step => step.Id ?? SessionOfTrace.GetValueOrDefault(step.TraceId))
                .OfType<string>()
                .Distinct()
                .Take(most + 1),
        ];
        return ids.Count <= most ? ids : throw new RequestException("Too many match to put them in order. Choose a shorter time range.");
    }

    private RankedRuns Latest(Calls calls) => Leading(
        calls.OrderByDescending(e => e.Timestamp),
        e => (IdOf(e), e.Timestamp.UtcTicks),
        () => calls.GroupBy(IdOf).Select(run => (run.Key, (double)run.Max(e => e.Timestamp)!.Value.UtcTicks)));

    private RankedRuns Latest(Spans spans) => Leading(
        spans.OrderByDescending(span => span.StartedAt),
        span => (IdOf(span), span.StartedAt.UtcTicks),
        () => spans.GroupBy(IdOf).Select(run => (run.Key, (double)run.Max(span => span.StartedAt)!.Value.UtcTicks)));

    private RankedRuns Slowest(Calls calls) => Leading(
        calls.OrderByDescending(e => e.Metrics.LatencyMs),
        e => (IdOf(e), e.Metrics.LatencyMs),
        () => calls.GroupBy(IdOf).Select(run => (run.Key, (double)run.Max(e => e.Metrics.LatencyMs)!.Value)));

    private RankedRuns Slowest(Spans spans) => Leading(
        spans.OrderByDescending(span => span.DurationMs),
        span => (IdOf(span), span.DurationMs),
        () => spans.GroupBy(IdOf).Select(run => (run.Key, run.Max(span => span.DurationMs)!.Value)));

    private RankedRuns Costs(Calls calls, HashSet<string?>? chosen)
    {
        var own = calls.GroupBy(IdOf).Select(run => (run.Key, Cost: run.Sum(e => e.Metrics.CostUsd)));
        if (SessionOfTrace.Count == 0)
        {
            return own.OrderByDescending(run => run.Cost).Take(_needed).ToList();
        }

        var inherited = _calls.Where(e => e.SessionId == null)
            .GroupBy(e => e.TraceId)
            .Select(trace => (trace.Key, Cost: trace.Sum(e => e.Metrics.CostUsd)))
            .AsEnumerable()
            .Select(trace => (Key: SessionOfTrace.GetValueOrDefault(trace.Key), trace.Cost))
            .Where(run => run.Key is not null && chosen?.Contains(run.Key) != false);
        return [.. own.AsEnumerable().Concat(inherited).GroupBy(run => run.Key, (id, parts) => (id, parts.Sum(part => part.Cost)))];
    }

    /// <summary>
    /// The leading runs, from the leading steps. Only where a few runs have most of those are all steps grouped.
    /// </summary>
    private RankedRuns Leading<TRecord, TColumns, TRow>(
        Query<TRecord, TColumns, TRow> ordered, Func<TRow, (string? Id, double Rank)> step, Func<ResultQuery<(string? Id, double Rank)>> grouped)
    {
        int rows = UsualStepsOfRun * _needed;
        var steps = ordered.Take(rows).Select(step).ToList();
        RankedRuns runs = [.. steps.DistinctBy(each => each.Id)];
        return runs.Count >= _needed || steps.Count < rows ? runs : grouped().OrderByDescending(run => run.Rank).Take(_needed).ToList();
    }

    private TextColumn IdColumn(EngineExecutionColumns call) => _isSession ? call.SessionId : call.TraceId;

    private TextColumn IdColumn(TraceSpanColumns span) => _isSession ? span.SessionId : span.TraceId;

    private string? IdOf(EngineExecutionRow call) => _isSession ? call.SessionId : call.TraceId;

    private string? IdOf(TraceSpanRow span) => _isSession ? span.SessionId : span.TraceId;
}
