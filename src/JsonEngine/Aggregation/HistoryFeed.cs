using System.Globalization;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;
using JsonEngine.CompilerServices;
using JsonEngine.Storage;

namespace JsonEngine.Aggregation;

/// <summary>Strips the events of one source down to their measurements, and adds them to the history of their windows.</summary>
internal sealed class HistoryFeed(EventSource source, AggregatorSettings settings, History history, ISet<long> pending)
{
    private const int EventsInMemory = 100_000;

    private readonly long _seed = (long)XxHash3.HashToUInt64(Encoding.UTF8.GetBytes(source.Key));
    private readonly EventWriter _lines = new();

    /// <summary>By window: the hashes of the lines that it had before this pass, and how many of each are still unmatched.</summary>
    private readonly Dictionary<long, Dictionary<ulong, int>> _earlier = [];

    public long Added { get; private set; }

    /// <summary>Events left out because their day's history has expired, or lies before 1970.</summary>
    public long TooOld { get; private set; }

    /// <param name="events">What to add.</param>
    /// <param name="mayRepeat">Whether they come from a replaced file, so that one equal to an earlier event is that event again.</param>
    public void Add(EngineExecutionStore events, bool mayRepeat)
    {
        foreach (EngineExecution<string, string>[] batch in events.Select(Strip).Chunk(EventsInMemory))
        {
            foreach (var window in batch.GroupBy(call => call.Timestamp < DateTimeOffset.UnixEpoch ? -1 : settings.WindowOf(call.Timestamp)))
            {
                if (window.Key < 0 || history.HasExpired(window.Key))
                {
                    TooOld += window.Count();
                }
                else
                {
                    Add(window.Key, window, mayRepeat ? EarlierLinesOf(window.Key) : null);
                }
            }
        }
    }

    private void Add(long window, IEnumerable<EngineExecution<string, string>> calls, Dictionary<ulong, int>? earlier)
    {
        _lines.Truncate(0);
        foreach (EngineExecution<string, string> call in calls)
        {
            int start = _lines.Length;
            _lines.WriteLine(call);
            if (earlier is not null && CountOf(earlier, _lines.WrittenSpan[start..^1])-- > 0)
            {
                _lines.Truncate(start);
            }
            else
            {
                Added++;
            }
        }

        if (_lines.Length > 0)
        {
            history.Add(window, _lines.WrittenSpan);
            pending.Add(window);
        }
    }

    private static ref int CountOf(Dictionary<ulong, int> counts, ReadOnlySpan<byte> line) =>
        ref CollectionsMarshal.GetValueRefOrAddDefault(counts, XxHash3.HashToUInt64(line), out _);

    private Dictionary<ulong, int> EarlierLinesOf(long window)
    {
        if (!_earlier.TryGetValue(window, out Dictionary<ulong, int>? counts))
        {
            _earlier[window] = counts = [];
            using var lines = new StreamReader(Compressed.Decompress(history.Read([window]), FileCompression.Zstd));
            while (lines.ReadLine() is { } line)
            {
                CountOf(counts, Encoding.UTF8.GetBytes(line))++;
            }
        }

        return counts;
    }

    /// <summary>No text of the call is kept. A short hash of its source and trace id tells it from another with the same figures.</summary>
    private EngineExecution<string, string> Strip(EngineExecutionRow call) => new()
    {
        TraceId = ((uint)XxHash3.HashToUInt64(MemoryMarshal.AsBytes(call.TraceId.AsSpan()), _seed)).ToString("x", CultureInfo.InvariantCulture),
        TaskId = "-",
        EngineId = call.EngineId,
        Timestamp = call.Timestamp,
        Input = "",
        Output = "",
        Metrics = new()
        {
            LatencyMs = call.Metrics.LatencyMs,
            Success = call.Metrics.Success,
            QualityScore = call.Metrics.QualityScore,
            TokensInput = call.Metrics.TokensInput,
            TokensOutput = call.Metrics.TokensOutput,
            CostUsd = call.Metrics.CostUsd,
        },
    };
}
