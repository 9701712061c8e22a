using JsonEngine.Dashboard.Data;
using JsonEngine.Dashboard.Figures;

namespace JsonEngine.Dashboard.Views;

internal sealed record Overview(long? From, long? To, CallFigures? Calls, EarlierFigures? Previous) : Answer;

internal sealed record FirstRange(string Range) : Answer;

internal static class OverviewView
{
    private const int ChartedGroups = 8;

    public static Overview Of(ViewRequest request)
    {
        var by = request.Choice("by", ("model", Dimension.Model), ("task", Dimension.Task), ("user", Dimension.User));
        var (period, calls) = (request.Period, request.FilteredCalls());
        var queries = new CallQueries(by, request.Data.Scores) { ChartedGroups = ChartedGroups, Zone = request.Zone };
        var figures = queries.Run(HeldColumns.Hold(period.Of(calls), queries.Columns), period.From, period.To);
        var previous = figures is not null && period.Before is { } before
            ? queries.Compare(HeldColumns.Hold(before.Of(calls), queries.Columns), figures)
            : null;
        return new Overview(period.From, period.To, figures, previous);
    }

    /// <summary>The range for an address that names none: the last day, unless that would show no call.</summary>
    public static FirstRange FirstRange(ViewRequest request)
    {
        long now = request.Now.ToUnixTimeSeconds();
        var lastDay = new Period(now - TimeSpan.SecondsPerDay, now + 1);
        return new(request.Site.Directory.Channels().Count == 0 || lastDay.Of(request.Data.Calls).Any() ? "24h" : "all");
    }
}
