using Microsoft.Extensions.Logging;

namespace JsonEngine.Collection;

internal static partial class CollectorLog
{
    [LoggerMessage(1, LogLevel.Warning, "Rejected an invalid {Schema} event: {Reasons}")]
    public static partial void EventRejected(this ILogger logger, string schema, string reasons);

    [LoggerMessage(2, LogLevel.Warning, "Dropped {Count} events because the buffer of {Path} was full.")]
    public static partial void EventsDropped(this ILogger logger, long count, string path);

    [LoggerMessage(3, LogLevel.Error, "Cannot write to {Path}. Its events are kept in memory and will be tried again.")]
    public static partial void WriteFailed(this ILogger logger, Exception error, string path);

    [LoggerMessage(4, LogLevel.Information, "Writing to {Path} has resumed.")]
    public static partial void WritingResumed(this ILogger logger, string path);

    [LoggerMessage(5, LogLevel.Critical, "Lost {Count} events that could not be written to {Path} before the collector closed.")]
    public static partial void EventsLost(this ILogger logger, Exception error, long count, string path);

    [LoggerMessage(6, LogLevel.Warning, "Moved a torn last line of {Bytes} bytes from {Path} to the .torn file beside it.")]
    public static partial void TailSetAside(this ILogger logger, long bytes, string path);

    [LoggerMessage(7, LogLevel.Warning, "Cannot compress or delete the rolled files of {Path}.")]
    public static partial void HousekeepingFailed(this ILogger logger, Exception error, string path);

    [LoggerMessage(
        8, LogLevel.Warning, "Rolled files of {Path} are kept beyond their retention, because '{Consumer}' has not read them yet.")]
    public static partial void RetentionHeldBack(this ILogger logger, string path, string consumer);

    [LoggerMessage(9, LogLevel.Warning, "A stored comparison gives no training sample, because it cannot be read: {Reason}")]
    public static partial void NoSample(this ILogger logger, string reason);

    [LoggerMessage(10, LogLevel.Error, "Cannot write to {Directory}. Until it can be, events are kept in memory as far as they fit.")]
    public static partial void StartedDegraded(this ILogger logger, Exception error, string directory);
}
