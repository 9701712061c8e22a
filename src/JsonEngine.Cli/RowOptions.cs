using System.CommandLine;
using JsonEngine.Cli.Terminal;
using JsonEngine.Querying.Text;

namespace JsonEngine.Cli;

/// <summary>The options that <c>query</c> and <c>convert</c> share.</summary>
internal sealed class RowOptions
{
    private readonly Option<string[]> _where = new("--where") { HelpName = "expr", Description = "Keep the rows that meet a condition." };
    private readonly Option<string[]> _select = new("--select")
    {
        HelpName = "a,b",
        Description = "The columns or expressions to give, each with an optional 'as NAME'. The default is all columns.",
    };
    private readonly Option<string> _zone = new("--timezone")
    {
        HelpName = "zone",
        Description = "The zone of date_trunc, of literals and of printed times: Europe/Berlin, +05:30 or local. The default is UTC.",
    };
    private readonly Option<bool> _bom = new("--bom") { Description = "Start CSV with a UTF-8 mark, for spreadsheets." };

    public RowOptions(Command command) => Array.ForEach<Option>([_where, _select, _zone, _bom], command.Add);

    public QueryClauses Clauses(Invocation run) => new() { Where = run.Get(_where) ?? [], Select = run.Get(_select) ?? [] };

    public TextQuery Start(Invocation run, LogStore rows) => rows.Query().WithCancellation(run.Cancellation).WithTimeZone(Zone(run));

    /// <summary>The format as <c>--bom</c> changes it. Null is one that is not text.</summary>
    public ResultFormat? Marked(Invocation run, ResultFormat? format) => !run.Get(_bom) ? format
        : format == ResultFormat.Csv ? ResultFormat.CsvWithBom
        : throw new UsageException("--bom is for CSV: --format csv, or a file that ends in .csv.");

    private TimeZoneInfo Zone(Invocation run) => run.Get(_zone) is not { } name ? TimeZoneInfo.Utc
        : TimeZones.Find(name) ?? throw new UsageException(
            $"This system has no time zone '{name}'. --timezone takes a name such as Europe/Berlin, an offset such as +05:30, or local.");
}
