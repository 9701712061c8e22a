namespace JsonEngine;

/// <summary>The settings under <c>training</c>. A threshold is met at equality.</summary>
public sealed class TrainingOptions
{
    /// <summary>Whether each collected comparison whose winner meets a threshold also gives a training sample.</summary>
    public bool AutoGenerateSamples { get; set; } = true;

    /// <summary>The lowest winning score of a gold sample.</summary>
    public double GoldThreshold { get; set; } = 0.9;

    /// <summary>The lowest winning score of a silver sample.</summary>
    public double SilverThreshold { get; set; } = 0.75;

    /// <summary>The lowest winning score that gives a sample at all.</summary>
    public double BronzeThreshold { get; set; } = 0.6;

    internal TrainingOptions Copy() => (TrainingOptions)MemberwiseClone();
}
