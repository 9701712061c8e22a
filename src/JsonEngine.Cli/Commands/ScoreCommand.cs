using System.CommandLine;
using System.Globalization;
using JsonEngine.Cli.Terminal;
using JsonEngine.Tracing;

namespace JsonEngine.Cli.Commands;

internal sealed class ScoreCommand : ToolCommand
{
    private readonly Argument<string> _directory = new("DIR") { Description = "An output directory." };
    private readonly Option<string> _call = new("--call") { HelpName = "ID", Description = "The model_call.id of the call to score." };
    private readonly Option<string> _trace = new("--trace") { HelpName = "ID", Description = "The trace to score as a whole." };
    private readonly Option<string> _name = new("--name") { Required = true, Description = "What is judged, such as helpful." };
    private readonly Option<string> _value = new("--value") { Required = true, HelpName = "0..1", Description = "The judgement." };
    private readonly Option<string> _source = new("--source") { Description = "What kind of judge gave it. The default is user." };
    private readonly Option<string> _scorer = new("--scorer") { Description = "The user, model or rule that gave it." };
    private readonly Option<string> _comment = new("--comment") { HelpName = "text", Description = "Why." };
    private readonly Option<string> _corrected =
        new("--corrected-output") { HelpName = "text", Description = "The answer that should have been given." };
    private readonly ConfigOption _config = new() { Description = "A JSON file of options, for redaction and rolling." };

    public ScoreCommand()
        : base("score", "Add a score to a model call or to a whole trace.")
    {
        _source.AcceptOnly("user", "model", "code");
        Add(_directory);
        Array.ForEach<Option>([_call, _trace, _name, _value, _source, _scorer, _comment, _corrected, _config], Add);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "score data --call 0198f3c2a1b47e55 --name helpful --value 1",
        "score data --trace 4bf92f3577b34da6a3ce929d0e0e4736 --name solved --value 0 --corrected-output 'It is 42.'",
    ];

    public override string Remarks => "Of two scores with one target, name and scorer, the later counts.";

    protected override int Run(Invocation run)
    {
        string directory = run.Get(_directory)!;
        var score = ScoreOf(run);
        if (!Directory.Exists(directory))
        {
            throw new UsageException($"{directory} is not a directory.");
        }

        JsonEngineOptions options = _config.Load(run);
        options.LoggerFactory = new CollectorMessages(run);
        options.Output.BasePath = directory;
        using var collector = DataCollector.Open(options);
        string? traceId = FindTrace(score, directory, new ReadOptions { SkipBadLines = true, Cancellation = run.Cancellation });
        var result = collector.Collect(score with { TraceId = score.TraceId ?? traceId });
        if (!result.IsAccepted)
        {
            throw new UsageException(
                result.Errors is [var error, ..] ? $"The score is invalid. {error}" : "The configuration has scores switched off.");
        }

        if (traceId is null)
        {
            string target = score.CallId is null ? $"trace {score.TraceId}" : $"call {score.CallId}";
            run.Warn($"{directory} holds no {target} yet. The score is stored, and counts once it does.");
        }

        return ExitCode.Done;
    }

    private static string? FindTrace(CallScore score, string directory, ReadOptions reading) => score.CallId is { } id
        ? EngineExecutionStore.ScanJsonl(directory, reading).Where(e => e.ModelCall.Id == id).Select(e => e.TraceId).FirstOrDefault()
        : TraceTree.Load(directory, score.TraceId!, reading)?.TraceId;

    private CallScore ScoreOf(Invocation run)
    {
        (string? call, string? trace, string text) = (run.Get(_call), run.Get(_trace), run.Get(_value)!);
        if ((call ?? trace) is null)
        {
            throw new UsageException("Name what is scored, with --call or --trace.");
        }

        if (call is "" || trace is "" || run.Get(_name) is "")
        {
            throw new UsageException("--call, --trace and --name take a text that is not empty.");
        }

        return new CallScore
        {
            CallId = call,
            TraceId = trace,
            Name = run.Get(_name)!,
            Value = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && value is >= 0 and <= 1
                ? value
                : throw new UsageException($"--value takes a number from 0 to 1, not '{text}'."),
            Timestamp = DateTimeOffset.UtcNow,
            Source = Enum.Parse<ScoreSource>(run.Get(_source) ?? "user", ignoreCase: true),
            Scorer = run.Get(_scorer),
            Comment = run.Get(_comment),
            CorrectedOutput = run.Get(_corrected),
        };
    }
}
