using System.Buffers;
using System.CommandLine;
using System.Text.Json;
using JsonEngine.Cli.Terminal;
using JsonEngine.Columns;
using JsonEngine.Input;
using JsonEngine.Loading;
using JsonEngine.Validation;

namespace JsonEngine.Cli.Commands;

internal sealed class SchemaInferCommand : ToolCommand
{
    private readonly Argument<string[]> _paths = new("PATH")
    {
        Description = "Files, globs or directories; - is standard input.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<bool> _optional = new("--all-optional") { Description = "Require no key, not even those that every line has." };
    private readonly Option<bool> _strict = new("--strict")
    {
        Description = "Stop with exit code 1 at a line that is no JSON object, instead of skipping it with a warning.",
    };

    private readonly ReadingOptions _reading;

    public SchemaInferCommand()
        : base("infer", "Write a JSON Schema that every line of a log meets, and that the generator makes typed queries of.")
    {
        Add(_paths);
        Add(_optional);
        Add(_strict);
        _reading = new ReadingOptions(this, limitsOnly: true);
    }

    public override IReadOnlyList<string> Examples =>
        ["schema infer logs.jsonl > schemas/app_log.json", "schema infer 'logs/*.jsonl.gz' --all-optional"];

    protected override int Run(Invocation run)
    {
        var profile = Observe(run);
        var text = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(text, RowJson.Options with { Indented = true, NewLine = "\n" }))
        {
            json.WriteStartObject();
            json.WriteString("$schema", MetaSchemas.AddressOf(Draft.V2020));
            profile.WriteTo(json, requiresKeys: !run.Get(_optional), isRoot: true);
            json.WriteEndObject();
        }

        text.Write("\n"u8);
        run.Output.Write(text.WrittenSpan);
        return ExitCode.Done;
    }

    // Lines are read as validation reads them, so that each one that counts here is valid there.
    private SchemaProfile Observe(Invocation run)
    {
        var options = _reading.For(run) with { SkipBadLines = !run.Get(_strict) };
        var reader = new RecordReader(ReadingOptions.Open(run.Get(_paths)!), channel: null, options);
        var (profile, tape, isEmpty) = (new SchemaProfile(), new JsonTape(), true);
        foreach (var record in reader.Read())
        {
            if ((tape.Load(record.Json.Span)?.Cause ?? (tape.Root.Kind == JsonKinds.Object ? null : "it is no JSON object")) is { } cause)
            {
                reader.Reject(record, $"{cause}.");
                continue;
            }

            profile.Observe(tape.Root);
            isEmpty = profile.KeyCount <= options.MaxColumns ? false : throw ShapeObserver.TooManyColumns(record.File, options.MaxColumns);
        }

        foreach (string warning in reader.Report.Messages)
        {
            run.Warn(warning);
        }

        return isEmpty ? throw new UsageException("The input has no JSON object to infer a schema from.") : profile;
    }
}
