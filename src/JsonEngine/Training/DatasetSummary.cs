namespace JsonEngine;

/// <summary>What was written to a training set, and what was left out of it.</summary>
public sealed record DatasetSummary
{
    /// <summary>Lines in the training set.</summary>
    public long TrainingLines { get; init; }

    /// <summary>Lines in the validation set.</summary>
    public long ValidationLines { get; init; }

    /// <summary>Examples left out because their tier is too low, or because they have none.</summary>
    public long BelowTier { get; init; }

    /// <summary>Examples left out because the answer to learn is blank.</summary>
    public long BlankAnswers { get; init; }

    /// <summary>Recorded calls that have scores, but were left out because one is too low or missing.</summary>
    public long BelowScore { get; init; }

    /// <summary>Of those, the ones that have a corrected output.</summary>
    public long CorrectedBelowScore { get; init; }

    /// <summary>Recorded calls left out because they failed, or because their prompt or an attachment was not recorded.</summary>
    public long Incomplete { get; init; }

    /// <summary>Examples left out as exact repeats.</summary>
    public long Duplicates { get; init; }

    /// <summary>Examples left out as too similar to an earlier one.</summary>
    public long NearDuplicates { get; init; }

    /// <summary>The bad lines that were skipped, and other remarks on the input files.</summary>
    public ReadReport Report { get; init; } = ReadReport.Empty;
}
