using JsonEngine.Dashboard.Figures;

namespace JsonEngine.Dashboard.Views;

internal sealed record Ranking(IReadOnlyList<EngineRating> Engines, long Comparisons, long Undated) : Answer;

internal static class RankingView
{
    // A comparison need not have a time, and one with none would otherwise be in no range.
    public static Ranking Of(ViewRequest request)
    {
        var (start, end) = (request.Period.Start ?? DateTimeOffset.MinValue, request.Period.End ?? DateTimeOffset.MaxValue);
        var comparisons = request.Data.Open<ComparisonResultStore>()
            .WithMaxThreads(request.Site.Options.MaxThreads)
            .Where(c => !c.Timestamp.HasValue || c.Timestamp.IsBetween(start, end));
        long count = 0, undated = 0;
        var ranking = EngineRanking.From(comparisons.AsEnumerable().Select(comparison =>
        {
            count++;
            undated += comparison.Timestamp is null ? 1 : 0;
            return comparison;
        }));
        return new Ranking([.. ranking.Engines.Take(CallQueries.MaxGroups)], count, undated);
    }
}
