using System.Text.Json;
using JsonEngine.Input;
using JsonEngine.Storage;
using JsonEngine.Tracing;
using JsonEngine.Training;

namespace JsonEngine;

/// <summary>
/// Writes comparisons, training samples and recorded conversations as JSON lines that fine-tuning tools take. It streams, and leaves
/// the output open.
/// </summary>
public static class TrainingDataset
{
    private const int BatchSize = 64;

    /// <summary>
    /// Reads a file of comparisons or samples, or an output directory. From a directory, preference pairs come from its comparisons,
    /// and the other shapes from its samples or, if it has none, its comparisons. With <see cref="DatasetOptions.MinScores"/> it reads
    /// a directory's calls and scores instead.
    /// </summary>
    /// <exception cref="JsonEngineException">A line is bad and not to be skipped, or preference pairs were asked of samples.</exception>
    public static Task<DatasetSummary> WriteAsync(
        string path, Stream output, DatasetOptions options, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(options);
        return WriteAsync(InputSet.FromPaths([path]), path, output, options, cancellationToken);
    }

    /// <summary>Writes the winning answers of comparisons, or their preference pairs.</summary>
    public static Task<DatasetSummary> WriteAsync(
        IEnumerable<ComparisonResult> comparisons, Stream output, DatasetOptions options, CancellationToken cancellationToken = default) =>
        WriteAsync(comparisons.SelectMany(comparison => ExamplesOf(comparison, options)), output, options, cancellationToken);

    /// <summary>Writes samples as <see cref="DatasetShape.Chat"/> or <see cref="DatasetShape.PromptCompletion"/>.</summary>
    public static Task<DatasetSummary> WriteAsync(
        IEnumerable<TrainingSample> samples, Stream output, DatasetOptions options, CancellationToken cancellationToken = default) =>
        options is { IsPreference: true }
            ? throw new ArgumentException("Only comparisons can give preference pairs.", nameof(options))
            : WriteAsync(samples.Select(ExampleOf), output, options, cancellationToken);

    /// <summary>
    /// Writes recorded calls as <see cref="DatasetShape.Chat"/>, with their corrected outputs: those that reach
    /// <see cref="DatasetOptions.MinScores"/>, or all of them if there are none. The calls are held in memory.
    /// </summary>
    public static Task<DatasetSummary> WriteAsync(
        IEnumerable<EngineExecution<JsonElement, JsonElement>> calls,
        ScoreBook scores,
        Stream output,
        DatasetOptions options,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(scores);
        ArgumentNullException.ThrowIfNull(options);
        return WriteAsync(new ScoredConversations([.. calls], scores, options), output, options, cancellationToken);
    }

    internal static async Task<DatasetSummary> WriteAsync(
        InputSet input, string path, Stream output, DatasetOptions options, CancellationToken cancellation)
    {
        if (options.MinScores is not null)
        {
            return await WriteAsync(ScoredConversations.In(path, options), output, options, cancellation).ConfigureAwait(false);
        }

        bool hasSamples = !options.IsPreference && Directory.Exists(path)
            && ChannelFiles.List(path, JudgedRecords.SamplesFile).Any(file => new FileInfo(file) is not { Exists: true, Length: 0 });
        var records = new JudgedRecords(input, hasSamples ? JudgedRecords.SamplesFile : JudgedRecords.ComparisonsFile, options.Reading);
        var examples = options.IsPreference
            ? records.Comparisons("preference pairs").Select(comparison => ExamplesOf(comparison, options))
            : records.Select(comparison => ExamplesOf(comparison, options), sample => [ExampleOf(sample)]);
        var summary = await WriteAsync(examples.SelectMany(some => some), output, options, cancellation).ConfigureAwait(false);
        return summary with { Report = records.Report };
    }

    internal static async Task<DatasetSummary> WriteAsync(
        ScoredConversations conversations, Stream output, DatasetOptions options, CancellationToken cancellation)
    {
        if (options.Shape != DatasetShape.Chat || options.MinTier is not null)
        {
            throw new ArgumentException("Recorded conversations have no tier, and only the chat shape holds them.", nameof(options));
        }

        var summary = await WriteAsync(conversations.Examples(), output, options, cancellation).ConfigureAwait(false);
        return conversations.AddCounts(summary);
    }

    private static async Task<DatasetSummary> WriteAsync(
        IEnumerable<Example> examples, Stream output, DatasetOptions options, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(output);
        ArgumentNullException.ThrowIfNull(options);
        var training = new ExampleWriter(output, options.Shape);
        var validation = new ExampleWriter(options.ValidationOutput ?? Stream.Null, options.Shape);
        double validationFraction = options.ValidationOutput is null ? 0 : options.ValidationFraction;
        var nearDuplicates = options.NearDuplicateModel is { } model
            ? new NearDuplicateFilter(model, options.NearDuplicateThreshold)
            : null;
        var minTier = options.MinTier ?? (options.IsPreference ? null : TrainingTier.Bronze);
        HashSet<UInt128> seen = [];
        long read = 0, belowTier = 0, blank = 0, duplicates = 0;

        foreach (var chunk in examples.Chunk(BatchSize))
        {
            List<Example> batch = [.. chunk];
            read += batch.Count;
            belowTier += batch.RemoveAll(example => example.Messages is null && Rank(example.Tier) < Rank(minTier));
            blank += batch.RemoveAll(example => example.IsBlank);
            duplicates += batch.RemoveAll(example => options.Deduplicate && !seen.Add(example.Fingerprint()));
            foreach (var example in nearDuplicates is null ? batch : await nearDuplicates.KeepNewAsync(batch, cancellation)
                .ConfigureAwait(false))
            {
                (example.SplitPosition < validationFraction ? validation : training).Add(example);
            }

            await training.FlushAsync(cancellation).ConfigureAwait(false);
            await validation.FlushAsync(cancellation).ConfigureAwait(false);
        }

        return new DatasetSummary
        {
            TrainingLines = training.Lines,
            ValidationLines = validation.Lines,
            BelowTier = belowTier,
            BlankAnswers = blank,
            Duplicates = duplicates,
            NearDuplicates = read - belowTier - blank - duplicates - training.Lines - validation.Lines,
        };
    }

    private static Example ExampleOf(TrainingSample sample) => new(sample.Input, sample.Output, Rejected: null, sample.Tier);

    private static IEnumerable<Example> ExamplesOf(ComparisonResult comparison, DatasetOptions options)
    {
        var winner = comparison.WinningCandidate();
        var best = new Example(
            comparison.Query, winner.Output, Rejected: null, TrainingSamples.TierOf(comparison.Winner.Score, options.Thresholds));
        return !options.IsPreference ? [best]
            : comparison.Winner.Tie == true ? []
            : comparison.Candidates.Where(other => !ReferenceEquals(other, winner))
                .Select(beaten => best with { Rejected = beaten.Output });
    }

    private static int Rank(TrainingTier? tier) => tier switch
    {
        TrainingTier.Gold => 3,
        TrainingTier.Silver => 2,
        TrainingTier.Bronze => 1,
        _ => 0,
    };
}
