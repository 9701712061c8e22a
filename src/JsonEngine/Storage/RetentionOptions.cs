namespace JsonEngine;

/// <summary>
/// When rolled files are deleted, oldest first. By default they never are. A file stays, whatever its age, until the aggregator
/// and any shipper have read it.
/// </summary>
public sealed class RetentionOptions
{
    /// <summary>How long after its last write a rolled file is kept. Key <c>max_age_days</c>.</summary>
    public double? MaxAgeDays { get; set; }

    /// <summary>The size that the files of one channel may have together. Key <c>max_bytes</c>.</summary>
    public long? MaxBytes { get; set; }

    internal bool IsEnabled => MaxAgeDays is not null || MaxBytes is not null;

    internal RetentionOptions Copy() => (RetentionOptions)MemberwiseClone();
}
