using System.Text.Json;
using JsonEngine.AI;
using JsonEngine.Tracing;
using Microsoft.Extensions.AI;

namespace JsonEngine;

/// <summary>Scores an answer to a prompt from 0, the worst, to 1. It may be called for several answers at once.</summary>
public delegate ValueTask<double> AnswerJudge(string prompt, string answer, CancellationToken cancellationToken);

/// <summary>Puts one prompt to several chat clients, has the answers judged, and records the comparison with its texts.</summary>
public sealed class ModelComparer
{
    private readonly KeyValuePair<string, IChatClient>[] _clients;
    private readonly AnswerJudge _judge;
    private readonly DataCollector _collector;
    private readonly ModelCallOptions _options;
    private readonly CallRecorder _recorder;

    /// <summary>Creates a comparer. The collector and the clients stay the caller's to dispose.</summary>
    /// <param name="collector">Stores the comparisons.</param>
    /// <param name="clients">Two or more clients, by the engine id to record them under.</param>
    /// <param name="judge">Scores each answer.</param>
    /// <param name="options">Prices, logger and clock.</param>
    public ModelComparer(
        DataCollector collector, IReadOnlyDictionary<string, IChatClient> clients, AnswerJudge judge, ModelCallOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(collector);
        ArgumentNullException.ThrowIfNull(clients);
        ArgumentNullException.ThrowIfNull(judge);
        if (clients.Count < 2 || clients.Keys.Any(string.IsNullOrEmpty))
        {
            throw new ArgumentException("A comparison needs two or more clients, each with a name.", nameof(clients));
        }

        (_collector, _clients, _judge, _options) = (collector, [.. clients], judge, options ?? new ModelCallOptions());
        _recorder = new CallRecorder(collector, _options);
    }

    /// <summary>
    /// Asks all clients at once. Equal best scores are a tie. A client that fails is no candidate, since an outage says
    /// nothing about quality; it is named in the comparison's <c>failed_engines</c>. Any <see cref="ChatOptions.Instructions"/> were
    /// asked too, so they stand before the prompt in its <c>query</c>, and alone in its <c>instructions</c>.
    /// </summary>
    /// <exception cref="JsonEngineException">Fewer than two clients answered, or the judge gave a score outside 0..1.</exception>
    public async Task<ComparisonResult> CompareAsync(
        string prompt, ChatOptions? chatOptions = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(prompt);
        var started = _options.TimeProvider.GetUtcNow();
        var answers = await Task.WhenAll(
            _clients.Select(client => AskAsync(client.Key, client.Value, prompt, chatOptions, cancellationToken)))
            .ConfigureAwait(false);
        var failed = answers.Where(answer => answer.Failure is not null).ToList();
        if (answers.Length - failed.Count < 2)
        {
            string causes = string.Join(" ", failed.Select(answer => $"{answer.EngineId}: {answer.Failure!.Message}"));
            throw new JsonEngineException(
                $"Fewer than two engines answered. {causes}", new AggregateException(failed.Select(answer => answer.Failure!)));
        }

        var candidates = await Task.WhenAll(answers.Except(failed).Select(answer => JudgeAsync(prompt, answer, cancellationToken)))
            .ConfigureAwait(false);
        double best = candidates.Max(candidate => candidate.Metrics!.QualityScore!.Value);
        var leaders = candidates.Where(candidate => candidate.Metrics!.QualityScore == best).ToList();
        string? instructions = string.IsNullOrWhiteSpace(chatOptions?.Instructions) ? null : chatOptions.Instructions;
        var comparison = new ComparisonResult
        {
            ComparisonId = Guid.CreateVersion7().ToString("N"),
            TraceId = PendingCall.CurrentTraceId(),
            Timestamp = started,
            Query = instructions is null ? prompt : $"{instructions}\n\n{prompt}",
            Candidates = candidates,
            Winner = new() { EngineId = leaders[0].EngineId, Score = best, Tie = leaders.Count > 1 },
            AdditionalProperties = NotesOf(instructions, failed),
        };
        _recorder.Guard(() => _collector.CollectOrDrop(comparison));
        return comparison;
    }

    private static Dictionary<string, JsonElement>? NotesOf(string? instructions, List<Entry> failed)
    {
        Dictionary<string, JsonElement> notes = [];
        if (instructions is not null)
        {
            notes["instructions"] = CallContent.OfText(instructions);
        }

        if (failed.Count > 0)
        {
            notes["failed_engines"] = CallContent.OfList(failed.Select(answer => answer.EngineId));
        }

        return notes.Count > 0 ? notes : null;
    }

    private async Task<Entry> AskAsync(
        string engineId, IChatClient client, string prompt, ChatOptions? chatOptions, CancellationToken cancellation)
    {
        var destination = Destination.Of(client.GetService<ChatClientMetadata>()).As(_options.Provider);
        var call = new PendingCall(_options.TimeProvider, destination, chatOptions?.ModelId ?? destination.DefaultModel ?? engineId)
        {
            Labels = new CallLabels(),
        };
        try
        {
            var response = await client.GetResponseAsync(prompt, chatOptions?.Clone(), cancellation).ConfigureAwait(false);
            call.StopClock();
            _recorder.Guard(() => call.Answer.Observe(response));
            call.Answer.End();

            // A refusal is the model's answer, and is judged. An error within a response is an outage.
            var (status, errorType, _) = call.Answer.Outcome;
            var outage = status == "error" ? new JsonEngineException($"It reported {errorType}.") : null;
            return new Entry(engineId, response.Text, call.ToMetrics(_recorder.BillOf(call)), outage);
        }
        catch (Exception exception) when (!cancellation.IsCancellationRequested)
        {
            return new Entry(engineId, "", call.ToMetrics(default), exception);
        }
    }

    private async Task<ComparisonCandidate> JudgeAsync(string prompt, Entry answer, CancellationToken cancellation)
    {
        double score = await _judge(prompt, answer.Text, cancellation).ConfigureAwait(false);
        if (score is not (>= 0 and <= 1))
        {
            throw new JsonEngineException(
                FormattableString.Invariant($"The judge gave {answer.EngineId} the score {score}; scores lie in 0..1."));
        }

        return new ComparisonCandidate
        {
            EngineId = answer.EngineId,
            Output = answer.Text,
            Metrics = new()
            {
                QualityScore = score,
                Success = answer.Metrics.Success,
                LatencyMs = answer.Metrics.LatencyMs,
                TokensInput = answer.Metrics.TokensInput,
                TokensOutput = answer.Metrics.TokensOutput,
                TokensCached = answer.Metrics.TokensCached,
                CostUsd = answer.Metrics.CostUsd,
            },
        };
    }

    private sealed record Entry(string EngineId, string Text, ExecutionMetrics Metrics, Exception? Failure);
}
