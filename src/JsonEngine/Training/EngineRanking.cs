using JsonEngine.Input;
using JsonEngine.Json;
using JsonEngine.Training;

namespace JsonEngine;

/// <summary>Engines ranked by the comparisons that they won, lost and tied.</summary>
public sealed class EngineRanking
{
    private EngineRanking(IReadOnlyList<EngineRating> engines, ReadReport report)
    {
        Engines = engines;
        Report = LinkWarning is { } warning
            ? new ReadReport(report.SkippedLines, report.BadLines, [.. report.Warnings, warning], report.Notes)
            : report;
    }

    /// <summary>The engines by <see cref="EngineRating.Group"/>, and in each the highest rating first.</summary>
    public IReadOnlyList<EngineRating> Engines { get; }

    /// <summary>The bad lines that were skipped, other remarks on the input, and a warning if some engines are not linked.</summary>
    public ReadReport Report { get; }

    private string? LinkWarning =>
        Engines.GroupBy(engine => engine.Group, engine => Excerpt.Of(engine.EngineId)).ToList() is [_, _, ..] groups
        ? "No comparison links these groups of engines, so a rating says nothing about another group: "
            + $"{Prose.List(groups.ConvertAll(group => $"({Prose.List([.. group], most: 5)})"), most: 5)}."
        : null;

    /// <summary>Ranks the engines of a comparison_result file, or of the comparisons in an output directory.</summary>
    /// <exception cref="JsonEngineException">A line is bad and not to be skipped.</exception>
    public static EngineRanking FromJsonl(string path, ReadOptions? options = null) =>
        From(InputSet.FromPaths([path]), options ?? ReadOptions.Default);

    /// <summary>Ranks the engines of these comparisons.</summary>
    public static EngineRanking From(IEnumerable<ComparisonResult> comparisons)
    {
        ArgumentNullException.ThrowIfNull(comparisons);
        return new EngineRanking(Rate(comparisons), ReadReport.Empty);
    }

    internal static EngineRanking From(InputSet input, ReadOptions options)
    {
        var records = new JudgedRecords(input, JudgedRecords.ComparisonsFile, options);
        var engines = Rate(records.Comparisons("a ranking"));
        var ranking = new EngineRanking(engines, records.Report);
        ranking.Report.Publish(options, earlier: records.Report);
        return ranking;
    }

    private static EngineRating[] Rate(IEnumerable<ComparisonResult> comparisons)
    {
        var model = new BradleyTerry();
        Dictionary<string, (long Wins, long Losses, long Ties)> counts = [];
        foreach (var comparison in comparisons)
        {
            // Several answers of one engine count as one entry, and an engine alone with itself proves nothing.
            string[] engines = [.. comparison.Candidates.Select(candidate => candidate.EngineId).Distinct()];
            if (engines.Length < 2)
            {
                continue;
            }

            var leaders = LeadersOf(comparison);
            foreach (string engine in engines)
            {
                var (wins, losses, ties) = counts.GetValueOrDefault(engine);
                counts[engine] = !leaders.Contains(engine) ? (wins, losses + 1, ties)
                    : leaders.Count > 1 ? (wins, losses, ties + 1)
                    : (wins + 1, losses, ties);
            }

            foreach (var (place, leader) in leaders.Index())
            {
                foreach (string other in engines.Except(leaders.Take(place + 1)))
                {
                    model.Add(leader, other, points: leaders.Contains(other) ? 0.5 : 1);
                }
            }
        }

        var ratings = model.Fit();
        return
        [
            .. counts.Select(engine => new EngineRating
            {
                EngineId = engine.Key,
                Rating = ratings[engine.Key].Rating,
                StandardError = ratings[engine.Key].StandardError,
                Group = ratings[engine.Key].Group,
                Wins = engine.Value.Wins,
                Losses = engine.Value.Losses,
                Ties = engine.Value.Ties,
            }).OrderBy(engine => engine.Group)
                .ThenByDescending(engine => Math.Round(engine.Rating, 6))
                .ThenBy(engine => engine.EngineId, StringComparer.Ordinal),
        ];
    }

    // A tie does not say with whom. It is with the best of the other candidates by quality score, or with all that have none.
    private static List<string> LeadersOf(ComparisonResult comparison)
    {
        var winner = comparison.WinningCandidate();
        if (comparison.Winner.Tie != true)
        {
            return [winner.EngineId];
        }

        var others = comparison.Candidates.Where(other => !ReferenceEquals(other, winner)).ToList();
        double ScoreOf(ComparisonCandidate candidate) => Math.Min(candidate.Metrics?.QualityScore ?? 1, comparison.Winner.Score);
        double best = others.Max(ScoreOf);
        return [.. others.Where(other => ScoreOf(other) == best).Prepend(winner).Select(candidate => candidate.EngineId).Distinct()];
    }
}
