namespace JsonEngine.Erasing;

/// <summary>What an erasure removed, or would remove.</summary>
public sealed class ErasureResult
{
    internal ErasureResult(IReadOnlyDictionary<string, long> eventsByChannel, IReadOnlyList<string> warnings, bool isComplete) =>
        (EventsByChannel, Warnings, IsComplete) = (eventsByChannel, warnings, isComplete);

    /// <summary>The number of matching events.</summary>
    public long Events => EventsByChannel.Values.Sum();

    /// <summary>The same for each channel of the directory, by the name of its active file, such as <c>events.jsonl</c>.</summary>
    public IReadOnlyDictionary<string, long> EventsByChannel { get; }

    /// <summary>False if something that cannot be read as events may hold a match. It stays, and the warnings say where.</summary>
    public bool IsComplete { get; }

    /// <summary>What could not be tested, and columns that the condition may have meant too.</summary>
    public IReadOnlyList<string> Warnings { get; }
}
