using Microsoft.Extensions.Logging;

namespace JsonEngine.Collection;

internal static partial class IndexerLog
{
    [LoggerMessage(40, LogLevel.Warning, "The index of {Path} could not be brought up to date. Queries are right without it, but slower.")]
    public static partial void IndexingFailed(this ILogger logger, Exception error, string path);
}
