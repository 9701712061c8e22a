using System.Text.Json;
using JsonEngine.Columns;
using JsonEngine.CompilerServices;
using JsonEngine.Conversations;
using JsonEngine.Dashboard.Data;
using JsonEngine.Dashboard.Figures;

namespace JsonEngine.Dashboard.Views;

internal sealed record Health(
    Counters? Collector, IReadOnlyList<Channel> Channels, long RejectedCount, IReadOnlyList<Reason> Reasons,
    IReadOnlyList<Rejection> Rejected)
    : Answer;

internal sealed record Counters(
    long Received, long Written, long Buffered, long Rejected, long Dropped, double? FlushMs, string? WriteError);

internal sealed record Reason(string? Pointer, string? Keyword, long Count, string? Example);

internal sealed record Rejection(long? Time, string? Schema, IReadOnlyList<string> Errors, string? Payload);

internal static class HealthView
{
    private const int ListedReasons = 10;
    private const int ListedRejections = 50;
    private const int MaxPayloadLength = 10_000;
    private const string Time = "rejected_at";

    private static readonly TableSchema Rejections = new("rejected",
    [
        new(Time, ColumnType.Time) { IsUnixTime = true },
        new("schema", ColumnType.Text),
        new("errors", ColumnType.List)
        {
            Children = [new Field("pointer", ColumnType.Text), new("keyword", ColumnType.Text), new("message", ColumnType.Text)],
        },
        new("payload", ColumnType.Text),
    ]);

    public static Health Of(ViewRequest request)
    {
        var rejected = request.Period.Of(request.Data.QueryOf(request.Data.Open(OutputChannels.RejectedFilename, Rejections)), Time);
        var reasons = rejected.Unnest("errors")
            .GroupBy(["pointer", "keyword"], new() { ["count"] = "count", ["example"] = "min(message)" })
            .OrderBy("count", descending: true)
            .Take(ListedReasons);
        return new Health(
            request.Site.RunningCollector()?.Statistics is { } statistics ? CountersOf(statistics, request.Site.Directory) : null,
            request.Site.Directory.Channels(),
            rejected.Count(),
            [.. reasons.ToTable().Select(ReasonOf)],
            [.. rejected.OrderBy(Time, descending: true).Take(ListedRejections).ToTable().Select(RejectionOf)]);
    }

    private static Counters CountersOf(CollectorStatistics counters, DataDirectory directory) => new(
        counters.Received, counters.Written, counters.BufferedEvents, counters.Rejected, counters.Dropped,
        counters.Flushes > 0 ? counters.FlushTime.TotalMilliseconds / counters.Flushes : null,
        counters.WriteError is { } error ? directory.WithoutPath(error.Message) : null);

    private static Reason ReasonOf(ResultRow row) =>
        new(row.GetString("pointer").Cut(), row.GetString("keyword").Cut(), row.GetInt64("count") ?? 0, row.GetString("example").Cut());

    private static Rejection RejectionOf(ResultRow row) => new(
        row.GetTime(Time)?.ToUnixTimeSeconds(),
        row.GetString("schema").Cut(),
        [.. JsonElement.Parse(row.GetString("errors") ?? "[]").EnumerateArray().Take(ListedReasons).Select(Describe)],
        row.GetString("payload").Cut(MaxPayloadLength));

    private static string Describe(JsonElement error) =>
        $"{(error.TextOf("pointer") is { Length: > 0 } pointer ? $"{pointer}: " : "")}{error.TextOf("message")}".Cut(1000);
}
