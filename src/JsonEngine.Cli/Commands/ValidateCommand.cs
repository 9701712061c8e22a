using System.CommandLine;
using System.Text;
using JsonEngine.Cli.Terminal;
using JsonEngine.Input;
using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Results;

namespace JsonEngine.Cli.Commands;

internal sealed class ValidateCommand : ToolCommand
{
    // Faults are written as they are found: the wrong schema for a large file gives millions.
    private const int FaultsInBatch = 1024;

    private readonly Argument<string[]> _files = new("FILE")
    {
        Description = "Files, globs or output directories; - is standard input.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string> _schema = new("--schema")
    {
        Description = $"A JSON Schema file, or one of {SchemaArgument.BuiltInNames}.",
        HelpName = "NAME_OR_FILE",
        Required = true,
    };

    private readonly FormatAsAnnotationOption _annotation = new();
    private readonly FormatOption _format = new();
    private readonly ReadingOptions _reading;

    public ValidateCommand()
        : base("validate", "Report each line that breaks a schema, with its number, JSON pointer and reason.")
    {
        Add(_files);
        Add(_schema);
        Add(_annotation);
        Add(_format);
        _reading = new ReadingOptions(this, limitsOnly: true);
    }

    public override IReadOnlyList<string> Examples =>
        ["validate data/events.jsonl --schema engine_execution", "validate calls.jsonl.gz --schema schemas/tool_call.json --format jsonl"];

    public override string Remarks => "Exits with 1 when any line is invalid.";

    protected override int Run(Invocation run)
    {
        var schema = SchemaArgument.Resolve(run.Get(_schema)!, run.Get(_annotation));
        var reader = new RecordReader(ReadingOptions.Open(run.Get(_files)!), InputPaths.ChannelOf(schema.Name), _reading.For(run));
        var check = new InputCheck(reader, schema.Validator);

        // The first batch is read before anything is written, so unreadable input leaves standard output empty.
        using IEnumerator<LineFault[]> batches = check.Run().Chunk(FaultsInBatch).GetEnumerator();
        bool hasFaults = batches.MoveNext();
        try
        {
            Write(run.Output, run.Get(_format), hasFaults ? FromCurrent(batches) : []);
        }
        catch (OutputClosedException)
        {
            // Piping the report into head must not make the input valid.
            return hasFaults ? ExitCode.BadData : ExitCode.Done;
        }

        run.Progress.End();
        foreach (string warning in check.Warnings)
        {
            run.Warn(warning);
        }

        Messages.Plain(
            $"Checked {check.Total} {(check.Total == 1 ? "record" : "records")} against {schema.Name}: {check.Invalid} invalid.");
        return hasFaults ? ExitCode.BadData : ExitCode.Done;
    }

    private static void Write(Stream output, ResultFormat format, IEnumerable<LineFault[]> batches)
    {
        if (format != ResultFormat.Table)
        {
            ResultWriter.Write(output, format, TableOf([]).Schema, batches.Select(faults => RowBatch.All(TableOf(faults).Segment)));
            return;
        }

        // A table would cut the reasons short, and editors can jump to a place written like this.
        foreach (LineFault[] faults in batches)
        {
            var lines = faults.Select(fault => TerminalText.Escape($"{fault.File}:{fault.Line}: {fault.Error}") + "\n");
            output.Write(Encoding.UTF8.GetBytes(string.Concat(lines)));
        }
    }

    private static IEnumerable<LineFault[]> FromCurrent(IEnumerator<LineFault[]> batches)
    {
        do
        {
            yield return batches.Current;
        }
        while (batches.MoveNext());
    }

    private static ResultTable TableOf(LineFault[] faults) => ResultTable.Of(
        faults,
        ("file", ColumnType.Text, fault => fault.File),
        ("line", ColumnType.Integer, fault => fault.Line),
        ("pointer", ColumnType.Text, fault => fault.Error.Pointer),
        ("keyword", ColumnType.Text, fault => fault.Error.Keyword),
        ("reason", ColumnType.Text, fault => fault.Error.Message));
}
