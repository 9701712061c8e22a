using System.CommandLine;
using JsonEngine.Cli.Terminal;
using JsonEngine.Columns;
using JsonEngine.Querying.Results;

namespace JsonEngine.Cli.Commands;

internal sealed class ConvertCommand : ToolCommand
{
    private readonly OutputFileOption _out = new("The file to write: .arrow, .parquet, .csv or .jsonl.");
    private readonly Option<string[]> _where = new("--where") { HelpName = "expr", Description = "Keep the rows that meet a condition." };
    private readonly Option<string[]> _select =
        new("--select") { HelpName = "a,b", Description = "The columns or expressions to keep. The default is all columns." };
    private readonly Option<string> _schema =
        new("--schema") { HelpName = "name", Description = "Write the columns of a built-in schema, instead of inferring them." };
    private readonly SourceOptions _source;

    public ConvertCommand()
        : base("convert", "Write rows as Arrow, Parquet, CSV or JSONL.")
    {
        Array.ForEach<Option>([_out, _where, _select, _schema], Add);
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
        fields are columns and an array is JSON text. The file appears whole or not at all.
        """;

    protected override int Run(Invocation run)
    {
        string path = _out.PathApartFrom(run, _source.GivenPaths(run));
        Action<TextQuery> write = Path.GetExtension(path).ToUpperInvariant() switch
        {
            _ when ColumnarPaths.IsArrow(path) => rows => rows.Export().ToArrowFile(path),
            _ when ColumnarPaths.IsParquet(path) => rows => rows.Export().ToParquetFile(path),
            ".CSV" => rows => AtomicFile.Replace(path, output => rows.WriteTo(output, ResultFormat.Csv)),
            ".JSONL" or ".NDJSON" => rows => AtomicFile.Replace(path, output => WriteNested(rows, output)),
            _ => throw new UsageException($"The name after --out must end in .arrow, .parquet, .csv or .jsonl, and '{path}' does not."),
        };
        var query = _source.Open(run, run.Get(_schema) is { } name ? BuiltInTables.Named(name) : null)
            .Query()
            .WithCancellation(run.Cancellation);
        query = (run.Get(_where) ?? []).Aggregate(query, (rows, condition) => rows.Filter(condition));
        write(ListArguments.Split(run.Get(_select)) is { Length: > 0 } columns ? query.Select(columns) : query);
        return ExitCode.Done;
    }

    private static void WriteNested(TextQuery rows, Stream output)
    {
        var query = rows.Plan.Bind(rows.Plan.Engine, flatten: false);
        ResultWriter.WriteJson(
            output,
            query.Run(query.Plan.AllColumns),
            asArray: false,
            (json, segment, row) => RowJson.WriteRow(json, query.Schema, segment, row));
    }
}
