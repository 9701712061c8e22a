namespace JsonEngine.Training;

internal static class Comparisons
{
    /// <summary>The first candidate of the winning engine. Comparisons made in code may not have been validated.</summary>
    public static ComparisonCandidate WinningCandidate(this ComparisonResult comparison) =>
        comparison.Candidates.FirstOrDefault(candidate => candidate.EngineId == comparison.Winner.EngineId)
        ?? throw new JsonEngineException($"The winner of the comparison '{comparison.ComparisonId}' is not one of its candidates.");
}
