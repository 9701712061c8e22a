using System.Text.Encodings.Web;
using System.Text.Json;
using JsonEngine.Dashboard.Figures;
using JsonEngine.Dashboard.Web;
using JsonEngine.Tracing;
using JsonEngine.Training;

namespace JsonEngine.Dashboard.Views;

internal sealed record CallList(
    long? Total, int Page, int PageSize, bool HasMore, IReadOnlyList<CallSummary> Rows, IReadOnlyList<string> ScoreNames) : Answer;

/// <summary>The calls that a filter selects: a page of them, or all as a training set.</summary>
internal static class CallsView
{
    private const int PageSize = ViewRequest.PageSize;
    private const int MaxScoreNames = 100;
    private const int MaxPagesSearchedBackwards = 20;

    /// <summary>So that the mean of 0.7 and 0.9 reaches 0.8.</summary>
    private const double Rounding = 1e-9;

    public static CallList Of(ViewRequest request)
    {
        var (calls, scores, page) = (Selected(request), request.Data.Scores, request.Page);
        int before = (page - 1) * PageSize;
        bool isSearch = request["q"] is not null;
        var rows = isSearch && (request["sort"], request["order"]) is (null or "time", null or "desc") && page <= MaxPagesSearchedBackwards
            ? [.. LatestFound(calls, request, before + PageSize + 1).Skip(before)]
            : Sorted(calls, request).Skip(before).Take(PageSize + 1).ToList();

        // Counting what a search finds would read every text again.
        bool hasMore = rows.Count > PageSize;
        long? total = !hasMore && (rows.Count > 0 || page == 1) ? before + rows.Count : isSearch ? null : calls.Count();
        return new CallList(
            total, page, PageSize, hasMore,
            [.. rows.Take(PageSize).Select(call => CallSummary.Of(call, scores))],
            [.. scores.Scores.Select(score => score.Name).Distinct().Take(MaxScoreNames).Order(StringComparer.Ordinal)]);
    }

    public static void WriteTrainingSet(ViewRequest request, Stream output)
    {
        var calls = Selected(request);
        if (calls.Count() is var count && count > request.Site.Options.MaxRows)
        {
            throw new RequestException(FormattableString.Invariant(
                $"{count:N0} calls pass the limit of {request.Site.Options.MaxRows:N0}. Select fewer, or use jsonengine dataset."));
        }

        var options = new DatasetOptions { Shape = DatasetShape.Chat };
        var conversations = new ScoredConversations(calls, request.Data.Scores, options);
        TrainingDataset.WriteAsync(conversations, output, options, request.Cancellation).GetAwaiter().GetResult();
        if (output.Length == 0)
        {
            throw new RequestException("None of these calls has both a recorded prompt and an answer to learn from.");
        }
    }

    private static Calls Selected(ViewRequest request)
    {
        var calls = request.Period.Of(request.FilteredCalls());
        var (name, min, max) = (request["score"], request.Number("min", 0, 1), request.Number("max", 0, 1));
        calls = (name, min, max) is (null, null, null) ? calls : WithScore(calls, request.Data.Scores, name, min ?? 0, max ?? 1);
        return request["q"]?.Trim() is { } text ? Search(calls, text) : calls;
    }

    /// <summary>Reads ever longer stretches back in time until it has enough, so that a common word costs few texts.</summary>
    private static List<Call> LatestFound(Calls calls, ViewRequest request, int count)
    {
        var (first, last) = request.Period.Of(request.Data.Calls).Summarize(all => (all.Min(e => e.Timestamp), all.Max(e => e.Timestamp)));
        long latest = last?.ToUnixTimeSeconds() ?? 0, span = latest - (first?.ToUnixTimeSeconds() ?? 0);
        List<Call> found = [];
        long? end = null;
        for (long back = (span / 256) + 1; found.Count < count; back *= 4)
        {
            var stretch = new Period(back < span ? latest - back : null, end);
            found.AddRange(Sorted(stretch.Of(calls), request).Take(count - found.Count).ToList());
            if ((end = stretch.From) is null)
            {
                break;
            }
        }

        return found;
    }

    // A conversation is stored as JSON, where its writer may have escaped quotes alone, or all that is not ASCII too.
    private static Calls Search(Calls calls, string text)
    {
        const StringComparison AnyCase = StringComparison.OrdinalIgnoreCase;
        string quoted = JsonEncodedText.Encode(text, JavaScriptEncoder.UnsafeRelaxedJsonEscaping).Value;
        string ascii = string.Concat(quoted.Select(character => char.IsAscii(character) ? $"{character}" : $"\\u{(int)character:x4}"));
        string[] forms = [.. new[] { text, quoted, ascii, JsonEncodedText.Encode(text).Value }.Distinct(StringComparer.OrdinalIgnoreCase)];
        return calls.Where(e => forms.Aggregate(
            e.TraceId == text || e.SessionId == text || e.ModelCall.Id == text || e.ModelCall.UserId == text,
            (found, form) => found || e.Input.Contains(form, AnyCase) || e.Output.Contains(form, AnyCase)));
    }

    /// <summary>The calls whose mean score under the name, or under any name, lies between the bounds.</summary>
    private static Calls WithScore(Calls calls, ScoreBook book, string? name, double min, double max)
    {
        var scored = book.Scored(calls).Pick(ScoredCall.Columns, e => (e.ModelCall?.Id, e.TraceId))
            .Where(call => book.For(call.Id, call.TraceId)
                .Where(score => name is null || score.Name == name)
                .GroupBy(score => score.Name, (_, named) => named.Average(score => score.Value))
                .Any(mean => mean >= min - Rounding && mean <= max + Rounding))
            .ToList();
        string[] callIds = [.. scored.Select(call => call.Id).OfType<string>()];
        string[] traceIds = [.. scored.Where(call => call.Id is null).Select(call => call.TraceId)];
        return calls.Where(e => callIds.Contains(e.ModelCall.Id) || (e.ModelCall.Id == null && traceIds.Contains(e.TraceId)));
    }

    private static Calls Sorted(Calls calls, ViewRequest request)
    {
        bool isAscending = request.Choice("order", ("desc", false), ("asc", true));
        return request.Choice<Func<Calls>>(
            "sort",
            ("time", () => isAscending
                ? calls.OrderBy(e => e.Timestamp).ThenBy(e => e.ModelCall.StartedAt)
                : calls.OrderByDescending(e => e.Timestamp).ThenByDescending(e => e.ModelCall.StartedAt)),
            ("model", () => By(e => e.EngineId)),
            ("latency", () => By(e => e.Metrics.LatencyMs)),
            ("firstToken", () => By(e => e.Metrics.TimeToFirstTokenMs)),
            ("tokensIn", () => By(e => e.Metrics.TokensInput)),
            ("tokensOut", () => By(e => e.Metrics.TokensOutput)),
            ("cost", () => By(e => e.Metrics.CostUsd)))();

        Calls By<TColumn>(Func<EngineExecutionColumns, TColumn> key)
            where TColumn : IColumn => isAscending ? calls.OrderBy(key) : calls.OrderByDescending(key);
    }
}
