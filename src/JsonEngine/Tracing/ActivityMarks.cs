using System.Diagnostics;

namespace JsonEngine.Tracing;

/// <summary>
/// Counts a call once within a process, by notes on its activities. Spans that nest with no tool between them tell of the same tokens.
/// </summary>
internal static class ActivityMarks
{
    private const string Counted = "JsonEngine.Counted";
    private const string HoldsCounted = "JsonEngine.HoldsCounted";
    private const string Operation = "gen_ai.operation.name";

    public static string? ParentIdOf(Activity activity) => activity.ParentSpanId == default ? null : activity.ParentSpanId.ToHexString();

    /// <summary>Whether this is the span of a model call for which no event has been promised yet.</summary>
    public static bool IsUnclaimedCall(Activity activity) =>
        activity.GetTagItem(Operation) is "chat" or "embeddings" && activity.GetCustomProperty(Counted) is null;

    /// <summary>Notes that the collector gets an event for this span.</summary>
    public static void Count(Activity activity, DataCollector collector)
    {
        Mark(activity, Counted, collector);
        for (Activity? outer = activity.Parent; outer is not null && !IsTool(outer); outer = outer.Parent)
        {
            Mark(outer, HoldsCounted, collector);
        }
    }

    /// <summary>Whether the collector gets an event for this span, for one inside it or for one round it.</summary>
    public static bool IsCovered(Activity activity, DataCollector collector)
    {
        for (Activity? outer = activity; outer is not null && !IsTool(outer); outer = outer.Parent)
        {
            if (HasMark(outer, Counted, collector))
            {
                return true;
            }
        }

        return HasMark(activity, HoldsCounted, collector);
    }

    private static bool IsTool(Activity activity) =>
        activity.GetTagItem(Operation) is "execute_tool" || activity.GetTagItem("openinference.span.kind") is "TOOL";

    private static bool HasMark(Activity activity, string mark, DataCollector collector) =>
        activity.GetCustomProperty(mark) is string[] directories && directories.Contains(collector.Directory);

    // A mark lists directories, because each directory needs its own event.
    private static void Mark(Activity activity, string mark, DataCollector collector)
    {
        if (!HasMark(activity, mark, collector))
        {
            activity.SetCustomProperty(mark, (string[])[.. activity.GetCustomProperty(mark) as string[] ?? [], collector.Directory]);
        }
    }
}
