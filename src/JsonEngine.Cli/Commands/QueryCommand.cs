using System.CommandLine;
using System.Text;
using JsonEngine.Cli.Terminal;
using JsonEngine.Querying.Text;

namespace JsonEngine.Cli.Commands;

internal sealed class QueryCommand : ToolCommand
{
    private readonly Option<string[]> _by = new("--by") { HelpName = "a,b", Description = "Group by columns or expressions." };
    private readonly Option<string[]> _metrics = new("--metric")
    {
        HelpName = "[name=]expr",
        Description = "A figure for each group. Repeatable. The default is count.",
    };
    private readonly Option<string> _having = new("--having") { HelpName = "expr", Description = "Keep the groups that meet a condition." };
    private readonly Option<string[]> _order = new("--order-by") { HelpName = "name[:desc]", Description = "Sort the result. Repeatable." };
    private readonly WholeNumberOption<long> _limit = new("--limit") { Description = "Show only the first rows." };
    private readonly Option<string[]> _unnest = new("--unnest")
    {
        HelpName = "array",
        Description = "Query the elements of an array instead of the lines. Repeatable.",
    };
    private readonly Option<string[]> _parseJson = new("--parse-json")
    {
        HelpName = "column",
        Description = "Read a column of JSON text as nested columns. Repeatable.",
    };
    private readonly Option<string> _since = new("--since") { HelpName = "time", Description = "From a time on, or the last 24h." };
    private readonly Option<string> _until = new("--until") { HelpName = "time", Description = "Before a time, or before 1h ago." };
    private readonly Option<bool> _explain = new("--explain") { Description = "Show the plan instead of running it." };
    private readonly FormatOption _format = new(offersRaw: true);
    private readonly RowOptions _rows;
    private readonly SourceOptions _source;

    public QueryCommand()
        : base("query", "Filter, group and sort any JSONL, straight from the files.")
    {
        _rows = new RowOptions(this);
        Array.ForEach<Option>([_by, _metrics, _having, _order, _limit, _unnest, _parseJson, _since, _until, _explain, _format], Add);
        _source = new SourceOptions(this);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "query logs.jsonl --where \"status = 'error'\" --by model --metric count --metric \"p95=p95(latency_ms)\"",
        "query logs.jsonl --by \"bucket(ts, 1h)\" --metric \"avg(latency_ms)\" --format csv",
        "query data --select engine_id,metrics.latency_ms --order-by metrics.latency_ms:desc --limit 10",
        "query logs.jsonl --timezone Europe/Berlin --by \"date_trunc('day', ts) as day\" --metric \"sum(number(cost)) as cost\"",
        "query pod.log --skip-prefix --since 1h --where \"error matches '(?i)timeout|429'\" --format raw",
    ];

    public override string Remarks => """
        Expressions:
          = != < <= > >=   and or not   in (...)   between a and b   is [not] null   + - * / %
          'text'   nested.path   "quoted name"   a[0].b   a[-1]   EXPR as NAME
          contains   starts_with   ends_with   matches 'regex'   extract(c, 'regex')   lower(c)   upper(c)   length(c)
          number(c)   text(c)   time(c)   coalesce(a, b)   if(condition, a, b)   round(c, 2)   abs(c)
          now() - 1h   bucket(ts, 15m)   date_trunc('day', ts), also hour, week, month, quarter and year

        Metrics:
          count   count(c)   sum(c)   avg(c)   min(c)   max(c)   stddev(c)   p50(c) and any other pNN
          count_distinct(c)   approx_pNN(c)   approx_count_distinct(c)   first(c)   last(c)   arg_min(c, key)   arg_max(c, key)
          any of them followed by: where <condition>
        """;

    protected override int Run(Invocation run)
    {
        RefuseStrayWords(run);
        var format = _rows.Marked(run, run.Get(_format))!.Value;
        var query = Clauses(run).ApplyTo(_rows.Start(run, _source.Open(run)));
        if (run.Get(_explain))
        {
            run.Output.Write(Encoding.UTF8.GetBytes(query.Explain() + "\n"));
        }
        else
        {
            query.WriteTo(run.Output, format);
        }

        return ExitCode.Done;
    }

    // The shell splits "--where a = 1" and "--by a b", and all but the first word arrive as paths.
    private void RefuseStrayWords(Invocation run)
    {
        if (_source.GivenPaths(run).Skip(1).FirstOrDefault(IsStray) is { } word)
        {
            throw new UsageException(
                $"{word} does not exist. If it belongs to an option, put an expression in quotes, and commas between names.");
        }

        static bool IsStray(string word) =>
            word != "-" && !word.Any(character => character is '.' or '/' or '\\' or '*') && !Path.Exists(word);
    }

    private QueryClauses Clauses(Invocation run) => _rows.Clauses(run) with
    {
        Unnest = run.Get(_unnest) ?? [],
        ParseJson = run.Get(_parseJson) ?? [],
        Since = run.Get(_since),
        Until = run.Get(_until),
        By = run.Get(_by) ?? [],
        Metrics = run.Get(_metrics) ?? [],
        Having = run.Get(_having),
        OrderBy = run.Get(_order) ?? [],
        Limit = run.Get(_limit),
    };
}
