using JsonEngine.Dashboard.Web;

namespace JsonEngine.Dashboard.Views;

internal sealed record RunList(int Page, int PageSize, bool HasMore, IReadOnlyList<Run> Rows) : Answer;

/// <summary>A page of traces or sessions. Their ids are found first, mostly with no grouping, and only those are then added up.</summary>
internal sealed class RunsView(ViewRequest request, RunKind kind)
{
    private const StringComparison AnyCase = StringComparison.OrdinalIgnoreCase;

    private readonly bool _isSession = kind == RunKind.Session;
    private readonly int _needed = (request.Page * ViewRequest.PageSize) + 1;

    private enum Order
    {
        Latest,
        Slowest,
        Cost,
    }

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
        var (calls, spans) = Steps(order);
        List<(string? Id, double Rank)> ranked = order switch
        {
            Order.Latest =>
            [
                .. Leading(rows => calls.OrderByDescending(e => e.Timestamp).Take(rows)
                    .Select(e => (IdOf(e), (double)e.Timestamp.UtcTicks)).ToList()),
                .. Leading(rows => spans.OrderByDescending(span => span.StartedAt).Take(rows)
                    .Select(span => (IdOf(span), (double)span.StartedAt.UtcTicks)).ToList()),
            ],
            Order.Slowest =>
            [
                .. Leading(rows => calls.OrderByDescending(e => e.Metrics.LatencyMs).Take(rows)
                    .Select(e => (IdOf(e), (double)e.Metrics.LatencyMs)).ToList()),
                .. Leading(rows => spans.OrderByDescending(span => span.DurationMs).Take(rows)
                    .Select(span => (IdOf(span), span.DurationMs)).ToList()),
            ],
            _ => calls.GroupBy(IdOf).Select(run => (run.Key, Cost: run.Sum(e => e.Metrics.CostUsd)))
                .OrderByDescending(run => run.Cost).Take(_needed).ToList(),
        };
        return ranked.OrderByDescending(run => run.Rank).Select(run => run.Id!).Distinct().Take(_needed);
    }

    /// <summary>The steps in the time range that rank the runs. A search selects steps, and so the runs that have one.</summary>
    private (Calls Calls, Spans Spans) Steps(Order order)
    {
        var allCalls = request.Period.Of(request.Data.Calls);
        var allSpans = request.Period.Of(request.Data.Spans, span => span.StartedAt);
        var (calls, spans) = _isSession
            ? (allCalls.Where(e => e.SessionId != null), allSpans.Where(span => span.SessionId != null))
            : (allCalls, allSpans);
        if (request["failed"] is not null)
        {
            (calls, spans) = (calls.Where(e => !e.Metrics.Success), spans.Where(span => !span.Success));
        }

        if (request["q"]?.Trim() is { } text)
        {
            calls = calls.Where(e => e.TraceId.StartsWith(text) || e.SessionId == text || e.ModelCall.UserId == text
                || e.TaskId.Contains(text, AnyCase) || e.EngineId.Contains(text, AnyCase));
            spans = spans.Where(span =>
                span.TraceId.StartsWith(text) || span.SessionId == text || span.UserId == text || span.Name.Contains(text, AnyCase));
        }

        if (order == Order.Latest || (request["failed"], request["q"]) is (null, null))
        {
            return (calls, spans);
        }

        int most = request.Site.Options.MaxRows;
        string?[] ids = [.. calls.Select(IdOf).AsEnumerable().Union(spans.Select(IdOf)).Take(most + 1)];
        return ids.Length > most ? throw new RequestException("Too many match to put them in this order. Choose a shorter time range.")
            : (allCalls.Where(e => ids.Contains(_isSession ? e.SessionId : e.TraceId)),
                allSpans.Where(span => ids.Contains(_isSession ? span.SessionId : span.TraceId)));
    }

    /// <summary>The first step of each of the leading runs. A run has many steps, so more are read until there are enough.</summary>
    private List<(string? Id, double Rank)> Leading(Func<int, List<(string?, double)>> firstSteps)
    {
        for (int rows = 4 * _needed; ; rows = (int)Math.Min(8L * rows, int.MaxValue))
        {
            var steps = firstSteps(rows);
            List<(string? Id, double Rank)> runs = [.. steps.DistinctBy(step => step.Item1)];
            if (runs.Count >= _needed || steps.Count < rows)
            {
                return runs;
            }
        }
    }

    private string? IdOf(EngineExecutionRow call) => _isSession ? call.SessionId : call.TraceId;

    private string? IdOf(Tracing.TraceSpanRow span) => _isSession ? span.SessionId : span.TraceId;
}
