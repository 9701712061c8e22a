using System.CommandLine;
using JsonEngine.Cli.Terminal;
using JsonEngine.Collection;
using JsonEngine.Input;

namespace JsonEngine.Cli.Commands;

internal sealed class CollectCommand : ToolCommand
{
    private readonly Argument<string?> _type = new("TYPE")
    {
        Description = $"One of {SchemaArgument.BuiltInNames}, or a JSON Schema file.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Argument<string[]> _files = new("FILE") { Description = "Files or globs. The default, or -, is standard input." };
    private readonly Option<string> _out = new("--out")
    {
        HelpName = "DIR",
        Description = "The output directory, unless --config names it.",
    };
    private readonly Option<string> _schema = new("--schema")
    {
        HelpName = "FILE",
        Description = "Your own JSON Schema. TYPE then only names the output file, and may be left out.",
    };

    private readonly ConfigOption _config = new();
    private readonly FormatOption _format = new();
    private readonly ReadingOptions _reading;

    public CollectCommand()
        : base("collect", "Validate events and store them in an output directory.")
    {
        Add(_type);
        Add(_files);
        Array.ForEach<Option>([_out, _schema, _config, _format], Add);
        _reading = new ReadingOptions(this, limitsOnly: true);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "collect engine_execution calls.jsonl --out data",
        "collect comparison_result --out data --config jsonengine.json < comparisons.jsonl",
        "collect --schema schemas/tool_call.json calls.jsonl --out data",
    ];

    public override string Remarks => "Invalid events go to rejected.jsonl with their reasons, and the exit code is then 1.";

    protected override int Run(Invocation run)
    {
        (SchemaArgument schema, string[] files) = SchemaAndFiles(run);
        JsonEngineOptions options = OptionsOf(run);
        string? channel = InputPaths.ChannelOf(schema.Name);
        var reader = new RecordReader(ReadingOptions.Open(files is [] ? ["-"] : files), channel, _reading.For(run));
        var feed = new CollectorFeed(run, schema) { OutlastsFailures = files is [] or ["-"] };

        // A mistyped path must not leave a new directory behind.
        ReadingOptions.Open(files.Where(file => file != "-")).Resolve(channel, isReadOnce: true).Dispose();

        var collector = DataCollector.Open(options);
        using (collector)
        {
            feed.Run(reader, collector);
        }

        CollectorStatistics counters = collector.StatisticsOf(schema.Name);
        long samples = schema.Name == ChannelPlan.Comparisons ? collector.StatisticsOf(ChannelPlan.Samples).Written : 0;
        ResultTable.Of(
            [counters],
            ("schema", ColumnType.Text, _ => schema.Name),
            ("written", ColumnType.Integer, c => c.Written),
            ("rejected", ColumnType.Integer, _ => feed.Invalid),
            ("dropped", ColumnType.Integer, c => c.Dropped),
            ("samples", ColumnType.Integer, _ => samples)).WriteTo(run.Output, run.Get(_format));
        return feed.Invalid > 0 ? ExitCode.BadData : ExitCode.Done;
    }

    private (SchemaArgument Schema, string[] Files) SchemaAndFiles(Invocation run)
    {
        (string? type, string[] files) = (run.Get(_type), run.Get(_files) ?? []);
        if (run.Get(_schema) is not { } own)
        {
            return (SchemaArgument.Resolve(type
                ?? throw new UsageException($"Name the type of the events: {SchemaArgument.BuiltInNames}.")), files);
        }

        var schema = SchemaArgument.Resolve(own);
        return type is null ? (schema, files)
            : type == "-" || File.Exists(type) || type.AsSpan().ContainsAny("./\\*") ? (schema, [type, .. files])
            : (schema with { Name = type }, files);
    }

    private JsonEngineOptions OptionsOf(Invocation run)
    {
        JsonEngineOptions options = _config.Load(run);
        options.LoggerFactory = new CollectorMessages(run);
        options.Output.BasePath = run.Get(_out) ?? (run.Get(_config) is null ? "" : options.Output.BasePath);
        return options.Output.BasePath is "" ? throw new UsageException("Name the output directory with --out.") : options;
    }
}
