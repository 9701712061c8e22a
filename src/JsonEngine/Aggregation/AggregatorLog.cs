using Microsoft.Extensions.Logging;

namespace JsonEngine.Aggregation;

internal static partial class AggregatorLog
{
    [LoggerMessage(20, LogLevel.Debug, "Read {Events} events and wrote {Windows} windows to {Path}.")]
    public static partial void PassDone(this ILogger logger, long events, long windows, string path);

    [LoggerMessage(21, LogLevel.Warning, "{Finding}")]
    public static partial void InputFinding(this ILogger logger, string finding);

    [LoggerMessage(22, LogLevel.Error, "Cannot bring {Path} up to date. The next pass will try again.")]
    public static partial void PassFailed(this ILogger logger, Exception error, string path);
}
