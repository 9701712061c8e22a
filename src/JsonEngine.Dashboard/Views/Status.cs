using JsonEngine.Dashboard.Web;

namespace JsonEngine.Dashboard.Views;

/// <summary>What a page asks every moment, and so what costs no query. <c>Version</c> changes whenever a view might.</summary>
internal sealed record Status(
    int Version, string Source, IReadOnlyList<string> Channels, bool IsEmpty, bool CanWrite, bool IsStandalone, bool ReceivesTraces)
{
    public static Status Of(Site site)
    {
        var channels = site.Directory.Channels();
        var counters = site.RunningCollector()?.Statistics;
        var version = new HashCode();
        channels.ForEach(version.Add);
        version.Add((counters?.Dropped, counters?.FailedFlushes, counters?.WriteError is null));
        bool hasEvents = site.Directory.HoldsOnlyForeignFiles
            || channels.Exists(channel => site.Directory.SchemaOf(channel)?.Name is "engine_execution" or "trace_span");
        return new Status(
            version.ToHashCode(), site.Directory.Name, channels.ConvertAll(channel => channel.Name), !hasEvents,
            site.CanWrite, site.IsStandalone, site.ReceivesTraces);
    }
}
