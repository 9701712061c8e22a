using System.Globalization;
using System.IO.Hashing;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Text;
using JsonEngine.CompilerServices;
using JsonEngine.Storage;

namespace JsonEngine.Aggregation;

/// <summary>Strips the events of one source down to their measurements, and adds them to the history of their windows.</summary>
internal sealed class HistoryFeed(EventSource source, AggregatorSettings settings, History history, ISet<long> pending)
{
    private const int EventsInMemory = 100_000;

    /// <summary>A sum that overflows is an error, so two values such as <see cref="long.MaxValue"/> would stop every later pass.</summary>
    private const double LargestSummand = 1e12;

    private readonly long _seed = (long)XxHash3.HashToUInt64(Encoding.UTF8.GetBytes(source.Key));
    private readonly EventWriter _lines = new();

    /// <summary>By window: the hashes of the lines that it had before this pass, and how many of each are still unmatched.</summary>
    private readonly Dictionary<long, Dictionary<ulong, int>> _earlier = [];

    private long _tooOld;
    private bool _hasAbsurdValues;

    public long Added { get; private set; }

    public IEnumerable<string> Warnings()
    {
        if (_tooOld > 0)
        {
            yield return $"{source.Path}: {_tooOld} events are in no window, "
                + "being older than aggregation.history_days allows or than 1970.";
        }

        if (_hasAbsurdValues)
        {
            yield return $"{source.Path}: token counts or costs beyond 10^12 were read as missing.";
        }
    }

    /// <param name="events">What to add.</param>
    /// <param name="mayRepeat">Whether they come from a replaced file, so that one equal to an earlier event is that event again.</param>
    public void Add(EngineExecutionStore events, bool mayRepeat)
    {
        foreach (EngineExecution<string, string>[] batch in events.Select(Strip).Chunk(EventsInMemory))
        {
            foreach (var window in batch.GroupBy(
                call => call.Timestamp < DateTimeOffset.UnixEpoch ? -1 : settings.WindowOf(call.Timestamp)))
            {
                if (window.Key < 0 || history.HasExpired(window.Key))
                {
                    _tooOld += window.Count();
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
        TraceId = ((uint)XxHash3.HashToUInt64(MemoryMarshal.AsBytes(call.TraceId.AsSpan()), _seed))
            .ToString("x", CultureInfo.InvariantCulture),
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
            TokensInput = Summable(call.Metrics.TokensInput),
            TokensOutput = Summable(call.Metrics.TokensOutput),
            CostUsd = Summable(call.Metrics.CostUsd),
        },
    };

    private T? Summable<T>(T? value)
        where T : struct, INumber<T>
    {
        if (value is { } number && Math.Abs(double.CreateTruncating(number)) > LargestSummand)
        {
            _hasAbsurdValues = true;
            return null;
        }

        return value;
    }
}
