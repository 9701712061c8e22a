using System.CommandLine;
using System.Text;
using JsonEngine.Cli.Terminal;

namespace JsonEngine.Cli.Commands;

internal sealed class QueryCommand : ToolCommand
{
    private readonly Option<string[]> _where = new("--where") { HelpName = "expr", Description = "Keep the rows that meet a condition." };
    private readonly Option<string[]> _by = new("--by") { HelpName = "a,b", Description = "Group by columns or expressions." };
    private readonly Option<string[]> _metrics = new("--metric")
    {
        HelpName = "[name=]expr",
        Description = "A figure for each group. Repeatable. The default is count.",
    };
    private readonly Option<string> _having = new("--having") { HelpName = "expr", Description = "Keep the groups that meet a condition." };
    private readonly Option<string[]> _select = new("--select")
    {
        HelpName = "a,b",
        Description = "The columns or expressions to show. The default is all columns.",
    };
    private readonly Option<string[]> _order = new("--order-by") { HelpName = "name[:desc]", Description = "Sort the result. Repeatable." };
    private readonly WholeNumberOption<long> _limit = new("--limit") { Description = "Show only the first rows." };
    private readonly Option<string> _unnest = new("--unnest")
    {
        HelpName = "array",
        Description = "Query the elements of an array instead of the lines.",
    };
    private readonly Option<bool> _explain = new("--explain") { Description = "Show the plan instead of running it." };
    private readonly FormatOption _format = new();
    private readonly SourceOptions _source;

    public QueryCommand()
        : base("query", "Filter, group and sort any JSONL, straight from the files.")
    {
        Array.ForEach<Option>([_where, _by, _metrics, _having, _select, _order, _limit, _unnest, _explain, _format], Add);
        _source = new SourceOptions(this);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "query logs.jsonl --where \"status = 'error'\" --by model --metric count --metric \"p95=p95(latency_ms)\"",
        "query logs.jsonl --by \"bucket(ts, 1h)\" --metric \"avg(latency_ms)\" --format csv",
        "query data --select engine_id,metrics.latency_ms --order-by metrics.latency_ms:desc --limit 10",
    ];

    public override string Remarks => """
        Expressions:
          = != < <= > >=   and or not   in (...)   between a and b   is [not] null   + - * / %
          contains   starts_with   ends_with   bucket(ts, 1h)   length(c)   'text'   nested.path   "quoted name"

        Metrics:
          count   count(c)   sum(c)   avg(c)   min(c)   max(c)   stddev(c)   p50(c) and any other pNN
          count_distinct(c)   approx_pNN(c)   approx_count_distinct(c)   any of them followed by: where <condition>
        """;

    protected override int Run(Invocation run)
    {
        RefuseStrayWords(run);
        var query = Shape(run, Group(run, Rows(run)));
        if (run.Get(_explain))
        {
            run.Output.Write(Encoding.UTF8.GetBytes(query.Explain() + "\n"));
        }
        else
        {
            query.WriteTo(run.Output, run.Get(_format));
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

    private TextQuery Rows(Invocation run)
    {
        var query = _source.Open(run).Query().WithCancellation(run.Cancellation);
        query = run.Get(_unnest) is { } array ? query.Unnest(array) : query;
        return (run.Get(_where) ?? []).Aggregate(query, (rows, condition) => rows.Filter(condition));
    }

    private TextQuery Group(Invocation run, TextQuery rows)
    {
        string[] keys = ListArguments.Split(run.Get(_by));
        Dictionary<string, string> metrics = [];
        foreach (var (name, metric) in ListArguments.Split(run.Get(_metrics)).Select(ListArguments.Named))
        {
            metrics[name] = metrics.ContainsKey(name) ? throw new UsageException($"Two metrics are named '{name}'.") : metric;
        }

        if (keys.Length == 0 && metrics.Count == 0)
        {
            return run.Get(_having) is null
                ? rows
                : throw new UsageException("--having filters groups, so it needs --by. To filter rows, use --where.");
        }

        var groups = rows.GroupBy(keys, metrics.Count == 0 ? null : metrics);
        return run.Get(_having) is { } condition ? groups.Filter(condition) : groups;
    }

    private TextQuery Shape(Invocation run, TextQuery query)
    {
        foreach (var (index, (key, descending)) in ListArguments.Split(run.Get(_order)).Select(ListArguments.Directed).Index())
        {
            query = index == 0 ? query.OrderBy(key, descending) : query.ThenBy(key, descending);
        }

        if (run.Get(_limit) is { } limit)
        {
            query = limit >= 0 ? query.Take(limit) : throw new UsageException("--limit cannot be negative.");
        }

        return ListArguments.Split(run.Get(_select)) is { Length: > 0 } columns ? query.Select(columns) : query;
    }
}
