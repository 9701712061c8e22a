namespace JsonEngine;

/// <summary>How a <see cref="ClickHouseShipper"/> works.</summary>
public sealed record ShipperOptions
{
    /// <summary>The most JSONL in one insert, unless a single line is longer. 16 MiB by default. Each HTTP 413 halves it.</summary>
    public int BatchBytes
    {
        get;
        init => field = value is > 0 and <= 1 << 28 ? value : throw OutOfRange(nameof(BatchBytes), "1 byte to 256 MiB");
    } = 16 << 20;

    /// <summary>How long a follower waits before it looks for new lines again. Two seconds by default.</summary>
    public TimeSpan PollInterval { get; init => field = Positive(value, nameof(PollInterval)); } = TimeSpan.FromSeconds(2);

    /// <summary>The longest wait between tries, up to which the waits double. 30 seconds by default.</summary>
    public TimeSpan MaxRetryDelay { get; init => field = Positive(value, nameof(MaxRetryDelay)); } = TimeSpan.FromSeconds(30);

    /// <summary>How long <see cref="ClickHouseShipper.ShipAsync"/> goes on trying without getting further. 15 seconds by default.</summary>
    public TimeSpan RetryFor
    {
        get;
        init => field = value >= TimeSpan.Zero ? value : throw OutOfRange(nameof(RetryFor), "zero up");
    } = TimeSpan.FromSeconds(15);

    /// <summary>
    /// Names the checkpoint, which by default is named after the table. Needed to ship the same files to two tables of one name.
    /// </summary>
    public string? CheckpointName { get; init; }

    /// <summary>
    /// How lines are parsed. <see cref="ReadOptions.OnWarning"/> also hears of each retry. By default a bad line stops a shipper
    /// with <see cref="BadLineException"/>, except the hosted one, which skips and logs it.
    /// </summary>
    public ReadOptions? Reading { get; init; }

    private static TimeSpan Positive(TimeSpan value, string name) =>
        value > TimeSpan.Zero && value <= TimeSpan.FromDays(1) ? value : throw OutOfRange(name, "above zero to one day");

    private static ArgumentOutOfRangeException OutOfRange(string name, string range) => new(name, $"It goes from {range}.");
}
