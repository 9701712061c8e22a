using System.Globalization;
using JsonEngine.Dashboard.Figures;
using JsonEngine.Dashboard.Web;
using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Text;
using JsonEngine.Tracing;
using RankedRuns = System.Collections.Generic.List<(string? Id, double Rank)>;

namespace JsonEngine.Dashboard.Views;

internal sealed record RunList(int Page, int PageSize, bool HasMore, IReadOnlyList<Run> Rows) : Answer;

/// <summary>A page of traces or sessions. Their ids are found first, mostly with no grouping, and only those are then added up.</summary>
internal sealed class RunsView(ViewRequest request, RunKind kind)
{
    private const int UsualStepsOfRun = 20;
    private const string Rank = "rank";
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

    private string IdName => _isSession ? "session_id" : "trace_id";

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

    // A text query names its columns alike in calls and in spans, and sorts groups without making an object of each.
    private static TextQuery TextOver(BoundQuery rows) =>
        new TextQuery(rows.Engine, rows.Settings).Then(new TextStep((_, _) => Scope.Of(rows.Plan)));

    private static RankedRuns Read(TextQuery idsAndRanks) =>
    [
        .. idsAndRanks.ToTable().Select(row =>
            ((string?)row[0], row[1] is DateTimeOffset time ? time.UtcTicks : Convert.ToDouble(row[1], CultureInfo.InvariantCulture))),
    ];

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
            Order.Latest => [.. Leading(calls.Bound, "timestamp"), .. Leading(spans.Bound, "started_at")],
            Order.Slowest => [.. Leading(calls.Bound, "metrics.latency_ms"), .. Leading(spans.Bound, "duration_ms")],
            _ => [.. Costs(calls, chosen), .. Leading(spans.Bound, "started_at").Select(run => (run.Id, double.MinValue))],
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
            .. calls.Pick([IdName, "trace_id"], e => (Id: IdOf(e), e.TraceId))
                .Concat(spans.Pick([IdName, "trace_id"], span => (Id: IdOf(span), span.TraceId)))
                .Select(step => step.Id ?? SessionOfTrace.GetValueOrDefault(step.TraceId))
                .OfType<string>()
                .Distinct()
                .Take(most + 1),
        ];
        return ids.Count <= most ? ids : throw new RequestException("Too many match to put them in order. Choose a shorter time range.");
    }

    private RankedRuns Costs(Calls calls, HashSet<string?>? chosen)
    {
        Dictionary<string, string> cost = new() { [Rank] = "sum(metrics.cost_usd)" };
        var own = TextOver(calls.Bound).GroupBy([IdName], cost);
        if (SessionOfTrace.Count == 0)
        {
            return Read(own.OrderBy(Rank, descending: true).Take(_needed));
        }

        var inherited = Read(TextOver(_calls.Bound).Filter("session_id is null").GroupBy(["trace_id"], cost))
            .Select(trace => (Id: SessionOfTrace.GetValueOrDefault(trace.Id!), trace.Rank))
            .Where(run => run.Id is not null && chosen?.Contains(run.Id) != false);
        return [.. Read(own).Concat(inherited).GroupBy(run => run.Id, (id, parts) => (id, parts.Sum(part => part.Rank)))];
    }

    /// <summary>The runs with the greatest value in any step. Steps are grouped only where a few runs have all the leading ones.</summary>
    private RankedRuns Leading(BoundQuery rows, string column)
    {
        int most = UsualStepsOfRun * _needed;
        var steps = Read(TextOver(rows).OrderBy(column, descending: true).Take(most).Select(IdName, column));
        RankedRuns runs = [.. steps.DistinctBy(step => step.Id)];
        return runs.Count >= _needed || steps.Count < most
            ? runs
            : Read(TextOver(rows).GroupBy([IdName], new() { [Rank] = $"max({column})" }).OrderBy(Rank, descending: true).Take(_needed));
    }

    private TextColumn IdColumn(EngineExecutionColumns call) => _isSession ? call.SessionId : call.TraceId;

    private TextColumn IdColumn(TraceSpanColumns span) => _isSession ? span.SessionId : span.TraceId;

    private string? IdOf(EngineExecutionRow call) => _isSession ? call.SessionId : call.TraceId;

    private string? IdOf(TraceSpanRow span) => _isSession ? span.SessionId : span.TraceId;
}
