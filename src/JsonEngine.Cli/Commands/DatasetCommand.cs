using System.CommandLine;
using System.Globalization;
using JsonEngine.Cli.Similarity;
using JsonEngine.Cli.Terminal;

namespace JsonEngine.Cli.Commands;

internal sealed class DatasetCommand : ToolCommand
{
    private readonly Argument<string> _path =
        new("path") { Description = "A directory, or a file or glob of comparisons or training samples; - is standard input." };
    private readonly Option<string> _shape = new("--as") { Required = true, Description = "The form of each line." };
    private readonly Option<string> _minTier = new("--min-tier") { Description = "Leave out lower tiers." };
    private readonly Option<string[]> _minScore = new("--min-score")
    {
        HelpName = "NAME=X",
        Description = "Write a directory's recorded conversations that scored at least X. Given more than once, each must hold.",
    };
    private readonly Option<bool> _corrected =
        new("--keep-corrected") { Description = "With --min-score, also write those that scored less but have a corrected output." };
    private readonly ConfigOption _config = new() { Description = "A JSON file of options, for the tiers' thresholds." };
    private readonly Option<bool> _dedup = new("--dedup") { Description = "Leave out exact repeats." };
    private readonly Option<bool> _nearDedup =
        new("--near-dedup") { Description = "Leave out lines that say nearly the same as an earlier one. Needs a model." };
    private readonly Option<string> _similarity =
        new("--similarity") { HelpName = "0..1", Description = "From where --near-dedup leaves a line out. The default is 0.95." };
    private readonly EmbeddingModelOption _model = new();
    private readonly OutputFileOption _validation =
        new("Write a validation set, which shares no prompt with the rest.", "--validation-out", required: false);
    private readonly Option<string> _fraction =
        new("--validation-fraction") { HelpName = "0..1", Description = "Its share of the prompts. The default is 0.1." };
    private readonly ReadingOptions _reading;

    public DatasetCommand()
        : base("dataset", "Write training data for fine-tuning to standard output.")
    {
        _shape.AcceptOnly("chat", "prompt-completion", "preference", "openai-preference");
        _minTier.AcceptOnly("gold", "silver", "bronze");
        Add(_path);
        Array.ForEach<Option>(
            [_shape, _minTier, _minScore, _corrected, _config, _dedup, _nearDedup, _similarity, _model, _validation, _fraction], Add);
        _reading = new ReadingOptions(this);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "dataset data --as chat --min-tier silver --dedup > train.jsonl",
        "dataset data --as chat --min-score helpful=0.8 > train.jsonl",
        "dataset data --as preference --validation-out validation.jsonl > train.jsonl",
    ];

    protected override int Run(Invocation run)
    {
        var options = OptionsOf(run);
        using var model = run.Get(_nearDedup) ? new OnnxEmbeddingGenerator(_model.PathOf(run)) : null;
        var summary = Write(run, options with { NearDuplicateModel = model });

        (long Count, string What)[] rest =
        [
            (summary.ValidationLines, "for validation"),
            (summary.BelowTier, "left out for their tier"),
            (summary.BelowScore, "left out for their score"),
            (summary.CorrectedBelowScore, "of those corrected, which --keep-corrected would write"),
            (summary.Incomplete, "left out as failed, or recorded without their prompt or an attachment"),
            (summary.BlankAnswers, "left out for a blank answer"),
            (summary.Duplicates, "left out as duplicates"),
            (summary.NearDuplicates, "left out as near duplicates"),
        ];
        run.Progress.End();
        var details = rest.Where(part => part.Count > 0).Select(part => $"; {part.Count} {part.What}");
        Messages.Plain($"Lines written: {summary.TrainingLines}{string.Concat(details)}.");
        return ExitCode.Done;
    }

    private static double? Fraction(Invocation run, Option<string> option, bool applies, Option needed) =>
        run.Get(option) is not { } text ? null
        : !applies ? throw new UsageException($"{option.Name} needs {needed.Name}.")
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && value is >= 0 and <= 1 ? value
        : throw new UsageException($"{option.Name} takes a number from 0 to 1, not '{text}'.");

    private static (string Name, double Value) MinScoreOf(string text) =>
        text.LastIndexOf('=') is > 0 and int sign
        && double.TryParse(text.AsSpan(sign + 1), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && value is >= 0 and <= 1
            ? (text[..sign].Trim(), value)
            : throw new UsageException($"--min-score takes a name and a number from 0 to 1, such as helpful=0.8, not '{text}'.");

    private DatasetOptions OptionsOf(Invocation run)
    {
        string shape = run.Get(_shape)!.Replace("-", "", StringComparison.Ordinal);
        var defaults = new DatasetOptions { Shape = Enum.Parse<DatasetShape>(shape, ignoreCase: true) };
        return defaults with
        {
            MinTier = run.Get(_minTier) is { } tier ? Enum.Parse<TrainingTier>(tier, ignoreCase: true) : null,
            MinScores = MinScoresOf(run, defaults.Shape),
            KeepCorrected = run.Get(_corrected),
            Thresholds = _config.Load(run).Training,
            Deduplicate = run.Get(_dedup),
            NearDuplicateThreshold = Fraction(run, _similarity, run.Get(_nearDedup), _nearDedup) ?? defaults.NearDuplicateThreshold,
            ValidationFraction = Fraction(run, _fraction, run.Get(_validation) is not null, _validation) ?? defaults.ValidationFraction,
            Reading = _reading.For(run),
        };
    }

    private Dictionary<string, double>? MinScoresOf(Invocation run, DatasetShape shape) =>
        run.Get(_minScore) is not { Length: > 0 } minimums
            ? run.Get(_corrected) ? throw new UsageException("--keep-corrected needs --min-score.") : null
        : shape != DatasetShape.Chat ? throw new UsageException("--min-score writes conversations, which need --as chat.")
        : run.Get(_minTier) is not null ? throw new UsageException("A recorded conversation has no tier. Give --min-score or --min-tier.")
        : minimums.Select(MinScoreOf).GroupBy(minimum => minimum.Name).ToDictionary(name => name.Key, name => name.Max(one => one.Value));

    private DatasetSummary Write(Invocation run, DatasetOptions options)
    {
        string path = run.Get(_path)!;
        DatasetSummary? summary = null;
        void WriteWith(Stream? validation) => summary = TrainingDataset
            .WriteAsync(ReadingOptions.Open([path]), path, run.Output, options with { ValidationOutput = validation }, run.Cancellation)
            .GetAwaiter().GetResult();

        if (run.Get(_validation) is not { } file)
        {
            WriteWith(null);
        }
        else if (Path.GetFullPath(file) == Path.GetFullPath(path))
        {
            throw new UsageException("--validation-out names the input, which it would replace.");
        }
        else
        {
            AtomicFile.Replace(file, WriteWith);
        }

        return summary!;
    }
}
