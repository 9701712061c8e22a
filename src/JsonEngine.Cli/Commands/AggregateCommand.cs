using System.CommandLine;
using JsonEngine.Cli.Terminal;
using JsonEngine.Storage;

namespace JsonEngine.Cli.Commands;

internal sealed class AggregateCommand : ToolCommand
{
    private readonly Argument<string> _directory = new("DIR") { Description = "A collector's output directory." };
    private readonly Option<bool> _strict = new("--strict") { Description = "Exit with 1 if a bad line was skipped." };
    private readonly ConfigOption _config = new();
    private readonly FormatOption _format = new();

    public AggregateCommand()
        : base("aggregate", "Bring aggregated_stats.jsonl up to date with every finished window.")
    {
        Add(_directory);
        Array.ForEach<Option>([_config, _strict, _format], Add);
    }

    public override IReadOnlyList<string> Examples => ["aggregate data", "aggregate data --config jsonengine.json"];

    public override string Remarks => "Only new events are read. A late event gives its window a new line with a higher revision.";

    protected override int Run(Invocation run)
    {
        string directory = run.Get(_directory)!;
        if (!Directory.Exists(directory))
        {
            throw new UsageException(
                File.Exists(directory) ? $"{directory} is a file. Name the directory that holds it." : $"{directory} does not exist.");
        }

        JsonEngineOptions options = _config.Load(run);
        options.Output.BasePath = directory;
        string events = options.Output.Channels.Events.Filename;
        if (!options.Aggregates)
        {
            run.Warn("The configuration switches aggregation off.");
        }
        else if (options.Aggregation.Sources is [] && ChannelFiles.List(directory, events) is [])
        {
            run.Warn($"There is no {events} in {directory}.");
        }

        using var aggregator = new MetricsAggregator(options);
        AggregationResult result = aggregator.RunOnceAsync(run.Cancellation).GetAwaiter().GetResult();
        foreach (string message in result.Report.Messages)
        {
            run.Warn(message);
        }

        ResultTable.Of(
            [result],
            ("events_read", ColumnType.Integer, r => r.EventsRead),
            ("windows_written", ColumnType.Integer, r => r.WindowsWritten),
            ("windows_revised", ColumnType.Integer, r => r.WindowsRevised),
            ("windows_open", ColumnType.Integer, r => r.WindowsOpen)).WriteTo(run.Output, run.Get(_format));
        return run.Get(_strict) && result.Report.SkippedLines > 0 ? ExitCode.BadData : ExitCode.Done;
    }
}
