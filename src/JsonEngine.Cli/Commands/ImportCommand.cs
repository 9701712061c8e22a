using System.CommandLine;
using JsonEngine.Cli.Terminal;
using JsonEngine.Otlp;

namespace JsonEngine.Cli.Commands;

internal sealed class ImportCommand : ToolCommand
{
    private readonly Argument<string[]> _files = new("FILE")
    {
        Description = "OTLP trace files or globs: JSON or protobuf, plain, gzip or zstd. - is standard input.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string> _out =
        new("--out") { HelpName = "DIR", Description = "The output directory, unless --config names it." };
    private readonly Option<bool> _content = new("--content") { Description = "Keep prompts, answers, and tools' arguments and results." };
    private readonly ConfigOption _config = new();
    private readonly FormatOption _format = new();
    private readonly ReadingOptions _reading;

    public ImportCommand()
        : base("import", "Store OpenTelemetry traces as spans, and their model calls as events.")
    {
        Add(_files);
        Array.ForEach<Option>([_out, _content, _config, _format], Add);
        _reading = new ReadingOptions(this, limitsOnly: true);
    }

    public override IReadOnlyList<string> Examples => ["import traces.json --out data", "import 'export/*.pb' --out data --content"];

    public override string Remarks => """
        A span that the directory already holds is not stored again. If a request or a span cannot be read, the rest is stored
        and the exit code is 1.
        """;

    protected override int Run(Invocation run)
    {
        JsonEngineOptions options = _config.Load(run);
        options.LoggerFactory = new CollectorMessages(run);
        options.Output.BasePath = run.Get(_out)
            ?? (run.Get(_config) is null ? throw new UsageException("Name the output directory with --out.") : options.Output.BasePath);

        // Before the collector, so that a mistyped path leaves no new directory behind.
        using var files = ReadingOptions.Open(run.Get(_files)!).Resolve(channel: null, isReadOnce: true);
        using var collector = DataCollector.Open(options);
        var import = new OtlpImport(collector, run.Get(_content), _reading.For(run));
        import.RunAsync(files).GetAwaiter().GetResult();

        var counts = import.Counts;
        if (counts.Rejected > 0)
        {
            run.Warn($"Spans rejected: {counts.Rejected}. The first: {counts.FirstRejection}");
        }

        ResultTable.Of(
            [counts],
            ("spans", ColumnType.Integer, c => c.Spans),
            ("calls", ColumnType.Integer, c => c.Calls),
            ("unpriced_calls", ColumnType.Integer, c => c.UnpricedCalls),
            ("duplicates", ColumnType.Integer, c => c.Repeats),
            ("rejected", ColumnType.Integer, c => c.Rejected),
            ("unreadable", ColumnType.Integer, _ => import.Unreadable)).WriteTo(run.Output, run.Get(_format));
        return import.Unreadable > 0 && counts.Spans + counts.Repeats + counts.Rejected == 0 ? ExitCode.Failed
            : import.Unreadable + counts.Rejected > 0 ? ExitCode.BadData
            : ExitCode.Done;
    }
}
