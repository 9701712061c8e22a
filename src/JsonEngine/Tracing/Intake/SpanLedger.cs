using System.Text.Json;
using JsonEngine.Input;
using JsonEngine.Storage;

namespace JsonEngine.Tracing;

/// <summary>
/// What a directory holds of each trace. The files are the truth: it follows them, so it knows what other processes and earlier runs
/// wrote, and it searches them for what it has forgotten. For one thread at a time.
/// </summary>
internal sealed class SpanLedger
{
    /// <summary>Files that rolled before this are not read at the start, only searched when a span that old arrives.</summary>
    private static readonly TimeSpan Recent = TimeSpan.FromDays(1);

    /// <summary>How far ahead of ours a producer's clock may be.</summary>
    private static readonly TimeSpan ClockSkew = TimeSpan.FromHours(12);

    private readonly string _spansPath;
    private readonly string _callsPath;
    private readonly RecentTraces _traces;
    private ChannelPosition _spansRead;
    private ChannelPosition _callsRead;

    public SpanLedger(string spansPath, string callsPath, int capacity)
    {
        (_spansPath, _callsPath) = (spansPath, callsPath);
        DateTime cutoff = DateTime.UtcNow - Recent;
        RolledFile[] oldSpans = OldFiles(spansPath), oldCalls = OldFiles(callsPath);
        (_spansRead, _callsRead) = (After(oldSpans), After(oldCalls));
        _traces = new RecentTraces(capacity)
        {
            UnreadUntil = oldSpans.Concat(oldCalls).Max(file => (long?)(file.LastWrite + ClockSkew).Ticks) ?? 0,
        };

        RolledFile[] OldFiles(string path) => [.. ChannelFiles.Rolled(path).Where(file => file.LastWrite < cutoff)];

        static ChannelPosition After(RolledFile[] files) =>
            ChannelPosition.Start with { Finished = ChannelPosition.Start.Finished.Union(files.Select(file => file.Id)) };
    }

    public UnplacedCalls Unplaced { get; } = new();

    public TraceLedger this[string traceId] => _traces[traceId];

    /// <summary>Reads what the files have gained. False if one was cut or replaced, so that this ledger is void.</summary>
    public bool CatchUp() =>
        Follow(_spansPath, ref _spansRead, line => _traces.Grow(ReadSpan(line)))
        && Follow(_callsPath, ref _callsRead, line => _traces.Grow(ReadCall(line)));

    /// <summary>Makes sure that all that is stored of these spans' traces is known, until the ledger is next brought up to date.</summary>
    public void Recall(List<TraceSpan> spans)
    {
        _traces.Grow(spans.Count);
        HashSet<string> wanted = [.. spans.Where(_traces.MayLack).Select(span => span.TraceId)];
        if (wanted.Count > 0)
        {
            Search(_spansPath, ReadSpan);
            Search(_callsPath, ReadCall);
            wanted.ToList().ForEach(traceId => _traces[traceId].IsWhole = true);
        }

        void Search(string path, Func<ReadOnlySpan<byte>, int> read)
        {
            var start = ChannelPosition.Start;
            Follow(path, ref start, line =>
            {
                if (TextOf(line, "trace_id"u8) is { } traceId && wanted.Contains(traceId))
                {
                    read(line);
                }
            });
        }
    }

    private static bool Follow(string path, ref ChannelPosition position, Action<ReadOnlySpan<byte>> read)
    {
        using var tail = ChannelTail.Open(path, position);
        while (!tail.Restarted && tail.Read(maxBytes: 1 << 20) is { } lines)
        {
            for (var rest = lines.Bytes.Span; !rest.IsEmpty;)
            {
                var line = LineText.TakeLine(ref rest);
                try
                {
                    read(line);
                }
                catch (Exception error) when (error is JsonException or JsonEngineException or InvalidOperationException)
                {
                    // A damaged line holds no span that anybody can read, so one that comes again is new.
                }
            }
        }

        position = tail.Position;
        return !tail.Restarted;
    }

    /// <summary>The ids stand at the start of a line, so this seldom reads far.</summary>
    private static string? TextOf(ReadOnlySpan<byte> line, ReadOnlySpan<byte> key)
    {
        var json = new Utf8JsonReader(line);
        for (json.Read(); json.Read() && json.TokenType == JsonTokenType.PropertyName; json.Skip())
        {
            if (json.ValueTextEquals(key))
            {
                return json.Read() && json.TokenType == JsonTokenType.String ? json.GetString() : null;
            }
        }

        return null;
    }

    /// <returns>The number of entries that it added.</returns>
    private int ReadSpan(ReadOnlySpan<byte> line)
    {
        if (TextOf(line, "trace_id"u8) is not { } traceId || TextOf(line, "span_id"u8) is not { } id || _traces[traceId].IsStored(id))
        {
            return 0;
        }

        _traces[traceId].Add(SpanEntry.Of(TraceSpan.Parse(line)));
        _traces[traceId].MarkStored(id);
        return 1;
    }

    /// <inheritdoc cref="ReadSpan"/>
    private int ReadCall(ReadOnlySpan<byte> line)
    {
        if (line.IndexOf("model_call"u8) < 0
            || EngineExecution<JsonElement, JsonElement>.Parse(line) is not { } call || CallEntry.Of(call) is not { } entry)
        {
            return 0;
        }

        if (entry is { SpanId: null, ParentSpanId: null })
        {
            Unplaced.Add(entry);
            return 0;
        }

        _traces[call.TraceId].Add(entry);
        return 1;
    }
}
