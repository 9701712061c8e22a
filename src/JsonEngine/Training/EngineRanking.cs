using JsonEngine.Input;
using JsonEngine.Training;

namespace JsonEngine;

/// <summary>Engines ranked by the comparisons that they won, lost and tied.</summary>
public sealed class EngineRanking
{
    private EngineRanking(IReadOnlyList<EngineRating> engines, ReadReport report)
    {
        Engines = engines;
        Report = report;
    }

    /// <summary>The engines, the highest rating first.</summary>
    public IReadOnlyList<EngineRating> Engines { get; }

    /// <summary>The bad lines that were skipped, and other remarks on the input files.</summary>
    public ReadReport Report { get; }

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
        return new EngineRanking(engines, records.Report);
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
                Rating = ratings[engine.Key],
                Wins = engine.Value.Wins,
                Losses = engine.Value.Losses,
                Ties = engine.Value.Ties,
            }).OrderByDescending(engine => Math.Round(engine.Rating, 6)).ThenBy(engine => engine.EngineId, StringComparer.Ordinal),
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
