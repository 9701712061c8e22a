using Microsoft.Extensions.AI;

namespace JsonEngine;

/// <summary>What goes into a training set, and in which form.</summary>
public sealed record DatasetOptions
{
    /// <summary>The form of each line.</summary>
    public required DatasetShape Shape { get; init; }

    /// <summary>
    /// The lowest tier to keep. A comparison has the tier of its winner's score. By default all preference pairs are kept,
    /// and all answers to imitate that reach bronze.
    /// </summary>
    public TrainingTier? MinTier { get; init; }

    /// <summary>The thresholds that give a comparison its tier. A sample keeps the tier that it was stored with.</summary>
    public TrainingOptions Thresholds { get; init; } = new();

    /// <summary>
    /// When set, the lines are recorded conversations: those whose score under each of these names is at least its value.
    /// The mean counts where several scorers gave one. It needs <see cref="DatasetShape.Chat"/>.
    /// </summary>
    public IReadOnlyDictionary<string, double>? MinScores { get; init; }

    /// <summary>Whether a recorded conversation with a corrected output is kept even if it misses <see cref="MinScores"/>.</summary>
    public bool KeepCorrected { get; init; }

    /// <summary>Whether a line that would repeat an earlier one exactly is left out.</summary>
    public bool Deduplicate { get; init; }

    /// <summary>When set, a line is left out if this model finds it too similar to one that was kept.</summary>
    public IEmbeddingGenerator<string, Embedding<float>>? NearDuplicateModel { get; init; }

    /// <summary>The cosine similarity, averaged over prompt and answers, from which two lines are too similar. 0.95 by default.</summary>
    public double NearDuplicateThreshold { get; init => field = Fraction(value, nameof(NearDuplicateThreshold)); } = 0.95;

    /// <summary>When set, the validation set is written here. The caller closes it.</summary>
    public Stream? ValidationOutput { get; init; }

    /// <summary>
    /// The share of prompts that go to <see cref="ValidationOutput"/>, 0.1 by default. A prompt's side depends on its text alone,
    /// so it is the same in every shape and stays the same as the data grows.
    /// </summary>
    public double ValidationFraction { get; init => field = Fraction(value, nameof(ValidationFraction)); } = 0.1;

    /// <summary>How files are read, and whether a bad line is skipped.</summary>
    public ReadOptions Reading { get; init; } = ReadOptions.Default;

    internal bool IsPreference => Shape is DatasetShape.Preference or DatasetShape.OpenAIPreference;

    private static double Fraction(double value, string name) =>
        value is >= 0 and <= 1 ? value : throw new ArgumentOutOfRangeException(name, value, "It must lie in 0..1.");
}
