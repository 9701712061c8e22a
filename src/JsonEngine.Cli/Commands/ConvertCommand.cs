using System.CommandLine;
using JsonEngine.Cli.Terminal;
using JsonEngine.Columns;
using JsonEngine.Input;
using JsonEngine.Querying.Results;
using JsonEngine.Querying.Text;

namespace JsonEngine.Cli.Commands;

internal sealed class ConvertCommand : ToolCommand
{
    private readonly OutputFileOption _out = new("The file to write: .arrow, .parquet, .csv or .jsonl.");
    private readonly Option<string> _schema =
        new("--schema") { HelpName = "name", Description = "Write the columns of a built-in schema, instead of inferring them." };
    private readonly RowOptions _rows;
    private readonly SourceOptions _source;

    public ConvertCommand()
        : base("convert", "Write rows as Arrow, Parquet, CSV or JSONL.")
    {
        Array.ForEach<Option>([_out, _schema], Add);
        _rows = new RowOptions(this);
        _source = new SourceOptions(this);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "convert logs.jsonl --out logs.arrow",
        "convert data --schema engine_execution --out events.parquet",
        "convert 'archive/*.parquet' --where \"status = 'error'\" --out errors.csv",
    ];

    public override string Remarks => """
        Arrow is the quickest to query and Parquet the smallest. Both keep objects and arrays, as JSONL does. In CSV an object's
        fields are columns and an array is JSON text. From JSON to JSONL, values stay as they were written.
        The file appears whole or not at all.
        """;

    protected override int Run(Invocation run)
    {
        string path = _out.PathApartFrom(run, _source.GivenPaths(run));
        string extension = Path.GetExtension(path).ToUpperInvariant();
        var csv = _rows.Marked(run, extension == ".CSV" ? ResultFormat.Csv : null);
        Action<TextQuery> write = extension switch
        {
            _ when ColumnarPaths.IsArrow(path) => rows => rows.Export().ToArrowFile(path),
            _ when ColumnarPaths.IsParquet(path) => rows => rows.Export().ToParquetFile(path),
            ".CSV" => rows => AtomicFile.Replace(path, output => rows.WriteTo(output, csv!.Value)),
            ".JSONL" or ".NDJSON" =>
                rows => AtomicFile.Replace(path, output => WriteJsonl(rows.Plan, output, isInferred: run.Get(_schema) is null)),
            _ => throw new UsageException($"The name after --out must end in .arrow, .parquet, .csv or .jsonl, and '{path}' does not."),
        };
        var store = _source.Open(run, run.Get(_schema) is { } name ? BuiltInTables.Named(name) : null);
        write(_rows.Clauses(run).ApplyTo(_rows.Start(run, store)));
        return ExitCode.Done;
    }

    private static void WriteJsonl(TextPlan plan, Stream output, bool isInferred)
    {
        var (query, isText) = isInferred && plan.Text.Reopen is not null
            ? plan.BindText(KeptText.Record)
            : (plan.Bind(plan.Engine, flatten: false), false);
        var rows = query.Run(query.Plan.AllColumns);
        if (isText)
        {
            ResultWriter.WriteLines(output, rows);
        }
        else
        {
            ResultWriter.WriteJson(
                output, rows, asArray: false, (json, segment, row) => RowJson.WriteRow(json, query.Schema, segment, row));
        }
    }
}
