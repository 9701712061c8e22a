using JsonEngine.Indexing;
using JsonEngine.Storage;

namespace JsonEngine.Erasing;

/// <summary>
/// Removes events from a directory for good: from the active and rolled files of every channel, and from the index. Collectors may
/// go on writing, the aggregator and shippers neither repeat nor skip anything afterwards, and a kill loses no other event.
/// It does not reach events that a collector has not flushed yet, ClickHouse, exports or backups.
/// </summary>
public static class Eraser
{
    /// <summary>The condition for the model calls, spans and other events that name a user.</summary>
    public static string OfUser(string userId) => $"text(model_call.user_id) = {Quote(userId)} or text(user_id) = {Quote(userId)}";

    /// <summary>The condition for the events of a session.</summary>
    public static string OfSession(string sessionId) => $"text(session_id) = {Quote(sessionId)}";

    /// <summary>Says what <see cref="Erase(string, string, CancellationToken)"/> would remove, and changes nothing.</summary>
    /// <inheritdoc cref="Erase(string, string, CancellationToken)" path="/param"/>
    public static ErasureResult Count(string directory, string condition, CancellationToken cancellationToken = default) =>
        Run(directory, condition, disk: null, new IndexSettings { Cancellation = cancellationToken });

    /// <summary>Removes the events that meet a condition.</summary>
    /// <param name="directory">A collector's output directory.</param>
    /// <param name="condition">
    /// In the text syntax. A column that a channel lacks is missing there, and a channel that has none of the columns is left alone.
    /// </param>
    /// <param name="cancellationToken">Stops the work. Each file is then either done or as it was.</param>
    /// <exception cref="QueryException">The condition has a mistake or an unknown column. Nothing was removed.</exception>
    /// <exception cref="IOException">A file could not be rewritten. It is as it was, and another call does the rest.</exception>
    public static ErasureResult Erase(string directory, string condition, CancellationToken cancellationToken = default) =>
        Run(directory, condition, Disk.Real, new IndexSettings { Repacks = false, Cancellation = cancellationToken });

    /// <summary>With no disk, it only counts.</summary>
    internal static ErasureResult Run(string directory, string condition, Disk? disk, IndexSettings indexing)
    {
        var test = new ErasureCondition(condition, indexing.Reading);
        List<string> warnings = [];
        var channels = ChannelFiles.All(directory).Select(active => new ChannelEraser(active, test, warnings)).ToList();
        test.RequireKnownColumns();

        Dictionary<string, long> events = [];
        foreach (var channel in channels)
        {
            events[channel.Name] = disk is null ? channel.Count() : channel.Erase(disk, indexing);
        }

        if (disk is not null)
        {
            ChannelIndexer.DeleteOrphans(directory);
        }

        return new ErasureResult(events, [.. warnings, .. test.Hints()], isComplete: warnings.Count == 0);
    }

    private static string Quote(string value)
    {
        ArgumentException.ThrowIfNullOrEmpty(value);
        return $"'{value.Replace("'", "''", StringComparison.Ordinal)}'";
    }
}
