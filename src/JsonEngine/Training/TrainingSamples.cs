using System.Security.Cryptography;
using System.Text;

namespace JsonEngine.Training;

/// <summary>Turns the winner of a comparison into a training sample.</summary>
internal static class TrainingSamples
{
    public static TrainingTier? TierOf(double score, TrainingOptions thresholds) =>
        score >= thresholds.GoldThreshold ? TrainingTier.Gold
        : score >= thresholds.SilverThreshold ? TrainingTier.Silver
        : score >= thresholds.BronzeThreshold ? TrainingTier.Bronze
        : null;

    /// <summary>The sample, or null when the winner meets no threshold or the comparison cannot give a valid one.</summary>
    public static TrainingSample? From(ComparisonResult comparison, TrainingOptions thresholds, DateTimeOffset now)
    {
        // With validation switched off, even required members may be null.
        if (comparison.Winner is not { } winner
            || TierOf(winner.Score, thresholds) is not { } tier
            || comparison.Candidates?.FirstOrDefault(candidate => candidate?.EngineId == winner.EngineId) is not { } best)
        {
            return null;
        }

        var sample = new TrainingSample
        {
            SampleId = IdOf(comparison.ComparisonId, comparison.Query, best.EngineId, best.Output),
            CreatedAt = now,
            Tier = tier,
            Input = comparison.Query,
            Output = best.Output,
            Validation = new() { QualityScore = winner.Score, Validated = true },
            SourceTraceId = comparison.TraceId,
            EngineId = best.EngineId,
        };
        return sample.Validate().Count == 0 ? sample : null;
    }

    /// <summary>The content counts too, because comparison ids from different runs can collide.</summary>
    private static string IdOf(params ReadOnlySpan<string?> parts)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (string? part in parts)
        {
            // UTF-8 never holds this byte, so it separates the parts unmistakably.
            hash.AppendData(Encoding.UTF8.GetBytes(part ?? ""));
            hash.AppendData([0xFF]);
        }

        return Convert.ToHexStringLower(hash.GetCurrentHash(), 0, 16);
    }
}
