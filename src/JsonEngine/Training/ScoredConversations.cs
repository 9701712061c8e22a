using System.IO.Hashing;
using JsonEngine.Conversations;
using JsonEngine.Json;
using JsonEngine.Tracing;
using Call = JsonEngine.EngineExecution<System.Text.Json.JsonElement, System.Text.Json.JsonElement>;

namespace JsonEngine.Training;

/// <summary>Chooses recorded calls by their scores, and makes each an example.</summary>
/// <param name="calls">Read twice: first to learn how each trace ends, and which calls a later one goes on from.</param>
/// <param name="scores">Their scores and corrections.</param>
/// <param name="options">The lowest scores.</param>
internal sealed class ScoredConversations(IEnumerable<Call> calls, ScoreBook scores, DatasetOptions options)
{
    /// <summary>So that the mean of 0.7 and 0.9 reaches 0.8.</summary>
    private const double Rounding = 1e-9;

    private readonly Dictionary<string, (DateTimeOffset Start, double End, long Position)> _lastOfTrace = [];
    private readonly HashSet<UInt128> _continued = [];
    private long _belowScore;
    private long _correctedBelowScore;
    private long _incomplete;

    public static ScoredConversations In(string directory, DatasetOptions options)
    {
        if (File.Exists(directory) || directory == "-")
        {
            throw new JsonEngineException($"Scores are kept beside their calls, so name the directory and not {directory}.");
        }

        var scores = ScoreBook.Load(directory, options.Reading);
        string[] names = [.. scores.Scores.Select(score => score.Name).Distinct()];
        if (options.MinScores!.Keys.FirstOrDefault(name => !names.Contains(name)) is { } unknown)
        {
            options.Reading.OnWarning?.Invoke($"{directory} holds no score named '{unknown}'."
                + (Spelling.Nearest(unknown, names) is { } nearest ? $" Did you mean {nearest}?" : ""));
        }

        var calls = EngineExecutionStore.ScanJsonl(directory, options.Reading);
        return new(options.MinScores.Count == 0 ? calls : scores.Scored(calls), scores, options);
    }

    public IEnumerable<Example> Examples()
    {
        Survey();
        foreach (var (position, call) in Chats().Index())
        {
            string? correction = CorrectionOf(scores.OfCall(call.ModelCall?.Id))
                ?? (IsLastOfTrace(call, position) ? CorrectionOf(scores.For(callId: null, call.TraceId)) : null);
            if (!Reaches(call) && !(options.KeepCorrected && correction is not null))
            {
                _belowScore++;
                _correctedBelowScore += correction is null ? 0 : 1;
            }
            else if (ExampleOf(call, correction) is not { } example)
            {
                _incomplete++;
            }
            else if (scores.OfCall(call.ModelCall?.Id).Any() || !_continued.Contains(Prefixes(call, example).Last()))
            {
                yield return example;
            }
        }
    }

    public DatasetSummary AddCounts(DatasetSummary summary) =>
        summary with { BelowScore = _belowScore, CorrectedBelowScore = _correctedBelowScore, Incomplete = _incomplete };

    private static string? CorrectionOf(IEnumerable<CallScore> oldestFirst) =>
        oldestFirst.LastOrDefault(score => !string.IsNullOrWhiteSpace(score.CorrectedOutput))?.CorrectedOutput;

    /// <summary>Null when what was recorded is not the whole conversation.</summary>
    private static Example? ExampleOf(Call call, string? correction)
    {
        List<Turn> prompt = TurnReader.Read(call.Input, Turn.User), reply = TurnReader.Read(call.Output, Turn.Assistant);
        if (correction is not null)
        {
            // The tool calls that led to the answer stay.
            reply = [.. reply is [.., { Role: Turn.Assistant }] ? reply[..^1] : reply, new Turn(Turn.Assistant, correction)];
        }

        if (prompt.Count == 0 || (correction is null && !call.Metrics.Success)
            || prompt.Concat(reply).Any(turn => turn.Parts.OfType<OtherPart>().Any(part => part.Type is "data" or "uri")))
        {
            return null;
        }

        reply = reply[..(reply.FindLastIndex(turn => turn.Role == Turn.Assistant) + 1)];
        var messages = ChatLine.Of([.. prompt, .. reply]);
        string answer = ChatLine.Of(reply.TakeLast(1)) is [.., var last] ? string.Join(' ', last.Texts.Skip(1)) : "";
        string question = (prompt.Find(turn => turn.Role == Turn.User) ?? prompt[0]).Text;
        return new Example(question, answer, Rejected: null, Tier: null) { Messages = messages };
    }

    /// <summary>A hash of the first message, of the first two, and so on.</summary>
    private static IEnumerable<UInt128> Prefixes(Call call, Example example)
    {
        var hash = new XxHash128();
        Example.Append(hash, [call.TraceId]);
        yield return hash.GetCurrentHashAsUInt128();
        foreach (var message in example.Messages!)
        {
            Example.Append(hash, message.Texts);
            yield return hash.GetCurrentHashAsUInt128();
        }
    }

    private IEnumerable<Call> Chats() => calls.Where(call => call.TaskId != "embedding");

    /// <summary>Each call of a tool loop repeats those before it, so a trace's score would teach its first turns many times over.</summary>
    private void Survey()
    {
        foreach (var (position, call) in Chats().Index())
        {
            // Latencies are rounded, so between calls that end together the start decides.
            var start = call.ModelCall?.StartedAt ?? call.Timestamp;
            double end = (double)start.ToUnixTimeMilliseconds() + call.Metrics.LatencyMs;
            if (!_lastOfTrace.TryGetValue(call.TraceId, out var last)
                || (Math.Abs(end - last.End) > 2 ? end > last.End : start >= last.Start))
            {
                _lastOfTrace[call.TraceId] = (start, end, position);
            }

            if (Reaches(call) && ExampleOf(call, CorrectionOf(scores.OfCall(call.ModelCall?.Id))) is { IsBlank: false } example)
            {
                _continued.UnionWith(Prefixes(call, example).SkipLast(1));
            }
        }
    }

    private bool IsLastOfTrace(Call call, long position) =>
        _lastOfTrace.TryGetValue(call.TraceId, out var last) && last.Position == position;

    private bool Reaches(Call call)
    {
        var given = scores.For(call.ModelCall?.Id, call.TraceId);
        return options.MinScores?.All(minimum =>
            given.Where(score => score.Name == minimum.Key).Average(score => (double?)score.Value) >= minimum.Value - Rounding) != false;
    }
}
