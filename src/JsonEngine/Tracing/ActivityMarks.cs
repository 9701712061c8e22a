using System.Diagnostics;

namespace JsonEngine.Tracing;

/// <summary>
/// Counts a call once within a process, by notes on its activities. Spans that nest with no tool between them tell of the same
/// tokens, unless just one of them is about embeddings.
/// </summary>
internal static class ActivityMarks
{
    private const string Property = "JsonEngine.Marks";

    public static string? ParentIdOf(Activity activity) => activity.ParentSpanId == default ? null : activity.ParentSpanId.ToHexString();

    /// <summary>Whether this is the span of such a model call, for which no event has been promised yet.</summary>
    public static bool IsUnclaimedCall(Activity activity, bool isEmbedding) =>
        activity.GetTagItem(SpanKinds.Operation) as string == (isEmbedding ? "embeddings" : "chat")
        && !MarksOf(activity).Any(mark => mark.IsOwn);

    /// <summary>Notes that the collector gets an event for this span.</summary>
    public static void Count(Activity activity, DataCollector collector, bool isEmbedding)
    {
        Add(activity, new Mark(collector.Directory, isEmbedding, IsOwn: true));
        foreach (var outer in Above(activity))
        {
            Add(outer, new Mark(collector.Directory, isEmbedding, IsOwn: false));
        }
    }

    public static CallVerdict Judge(Activity activity, DataCollector collector, SpanReading reading)
    {
        var own = new Mark(collector.Directory, reading.IsEmbedding, IsOwn: true);
        return MarksOf(activity).Any(mark => mark.IsOwn && mark.Directory == own.Directory) ? CallVerdict.Recorded
            : reading.Call is null || MarksOf(activity).Contains(own with { IsOwn = false })
                || Above(activity).Any(outer => MarksOf(outer).Contains(own)) ? CallVerdict.None
            : CallVerdict.New;
    }

    private static IEnumerable<Activity> Above(Activity activity)
    {
        for (Activity? outer = activity.Parent; outer is not null && !IsTool(outer); outer = outer.Parent)
        {
            yield return outer;
        }
    }

    private static bool IsTool(Activity activity) =>
        activity.GetTagItem(SpanKinds.Operation) is "execute_tool" || activity.GetTagItem(SpanKinds.OpenInferenceKind) is "TOOL";

    private static Mark[] MarksOf(Activity activity) => activity.GetCustomProperty(Property) as Mark[] ?? [];

    // Calls under one parent end on many threads.
    private static void Add(Activity activity, Mark mark)
    {
        lock (activity)
        {
            if (!MarksOf(activity).Contains(mark))
            {
                activity.SetCustomProperty(Property, (Mark[])[.. MarksOf(activity), mark]);
            }
        }
    }

    /// <summary>That a directory gets an event for this very span, or for one inside it.</summary>
    private sealed record Mark(string Directory, bool IsEmbedding, bool IsOwn);
}
