namespace JsonEngine.Otlp;

/// <summary>What is taken from OTLP requests and files.</summary>
public sealed class OtlpOptions
{
    /// <summary>Whether prompts, answers, and tools' arguments and results are written to disk. They are not by default.</summary>
    public bool RecordContent { get; set; }

    /// <summary>
    /// The largest request after unpacking: 64 MiB by default, 1 GiB at most. A receiver holds twice this at once, and asks further
    /// clients to try again.
    /// </summary>
    public int MaxRequestBytes
    {
        get;
        set => field = value is > 0 and <= 1 << 30 ? value : throw new ArgumentOutOfRangeException(nameof(value), "It must be 1 to 2^30.");
    } = 64 << 20;
}
