using System.Text.Encodings.Web;
using System.Text.Json;
using JsonEngine.Dashboard.Web;
using JsonEngine.Tracing;
using JsonEngine.Training;

namespace JsonEngine.Dashboard.Views;

internal sealed record CallList(
    long Total, int Page, int PageSize, bool HasMore, IReadOnlyList<CallSummary> Rows, IReadOnlyList<string> ScoreNames) : Answer;

/// <summary>The calls that a filter selects: a page of them, or all as a training set.</summary>
internal static class CallsView
{
    private const int MaxScoreNames = 100;

    /// <summary>So that the mean of 0.7 and 0.9 reaches 0.8.</summary>
    private const double Rounding = 1e-9;

    public static CallList Of(ViewRequest request)
    {
        var (calls, scores, page) = (Selected(request), request.Data.Scores, request.Page);
        int before = (page - 1) * ViewRequest.PageSize;
        var rows = Sorted(calls, request).Skip(before).Take(ViewRequest.PageSize).ToList();
        long total = rows.Count is > 0 and < ViewRequest.PageSize || (rows.Count, page) == (0, 1) ? before + rows.Count : calls.Count();
        return new CallList(
            total, page, ViewRequest.PageSize, total > before + ViewRequest.PageSize,
            rows.ConvertAll(call => CallSummary.Of(call, scores)),
            [.. scores.Scores.Select(score => score.Name).Distinct().Take(MaxScoreNames).Order(StringComparer.Ordinal)]);
    }

    public static void WriteTrainingSet(ViewRequest request, Stream output)
    {
        var calls = Selected(request);
        if (calls.Count() is var count && count > request.Site.Options.MaxRows)
        {
            throw new RequestException(FormattableString.Invariant(
                $"{count:N0} calls are more than the limit of {request.Site.Options.MaxRows:N0}. Select fewer, or use jsonengine dataset."));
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
        var scored = book.Scored(calls).Select(e => (e.ModelCall?.Id, e.TraceId)).AsEnumerable()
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
