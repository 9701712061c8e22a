using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Plan;
using JsonEngine.Querying.Results;
using JsonEngine.Querying.Text;

namespace JsonEngine;

/// <summary>
/// A query written in the text syntax, such as <c>status = 'error' and latency_ms &gt;= 500</c>. It runs on the same
/// engine as LINQ and follows the same rules. It is immutable and may be run from many threads.
/// Each step throws <see cref="QueryException"/> for a syntax error; over files, an unknown column shows only when it runs.
/// </summary>
public sealed class TextQuery
{
    internal TextQuery(QueryEngine engine, RunSettings settings)
        : this(new TextPlan(engine, [], settings))
    {
    }

    private TextQuery(TextPlan plan) => Plan = plan;

    internal TextPlan Plan { get; }

    /// <summary>Keeps the rows that meet a condition. After <see cref="GroupBy"/> it filters groups.</summary>
    public TextQuery Filter(string condition)
    {
        var syntax = Parser.Parse(condition);
        return Then(input => FilterNode.Over(input, new Binder(input.Schema).Condition(syntax)));
    }

    /// <summary>Gives these columns or expressions, each named as it is written.</summary>
    public TextQuery Select(params IEnumerable<string> columns)
    {
        string[] written = [.. columns];
        string[] names = Unique(written.Select(NameOf));
        ArgumentOutOfRangeException.ThrowIfZero(names.Length, nameof(columns));
        return Then(input =>
            new ProjectNode(input, [.. written.Select(text => new Binder(input.Schema).Bind(NameOrExpression(input, text)))], names));
    }

    /// <summary>The elements of an array as rows. Elements that are no objects come in a column named <c>value</c>.</summary>
    public TextQuery Unnest(string column) => Then(input =>
    {
        var binder = new Binder(input.Schema);
        if (binder.IsEmptyInput)
        {
            return SliceNode.Over(input, 0, 0);
        }

        var list = (ColumnRef)binder.Typed(NameOrExpression(input, column), "an array", type => type == ColumnType.List);
        var elements = new UnnestNode(input, list.Column);
        return elements.Schema.IsSingleValue ? new ProjectNode(elements, [new ColumnRef(elements.Schema[0])], ["value"]) : elements;
    });

    /// <summary>One row a group, in order of first appearance: the keys, named as written, then the metrics.</summary>
    /// <param name="by">Columns or expressions. With none, all rows make one group.</param>
    /// <param name="metrics">Each result's name and its metric, such as <c>count</c> or <c>p95(latency_ms)</c>.</param>
    public TextQuery GroupBy(IEnumerable<string>? by = null, Dictionary<string, string>? metrics = null)
    {
        string[] keys = [.. by ?? []];
        metrics ??= new() { ["count"] = "count" };
        string[] names = Unique([.. keys.Select(NameOf), .. metrics.Keys]);
        ArgumentOutOfRangeException.ThrowIfZero(names.Length, nameof(metrics));
        Syntax[] figures = [.. metrics.Values.Select(Parser.Parse)];
        return Then(input => MetricBinder.Plan(input, [.. keys.Select(key => NameOrExpression(input, key))], figures, names));
    }

    /// <summary>Sorts by a column or expression, keeping the order of equal rows. A missing value is the least.</summary>
    public TextQuery OrderBy(string key, bool descending = false) => Then(input => new SortNode(input, [KeyOf(input, key, descending)]));

    /// <summary>Sorts equal rows by a further key. It follows <see cref="OrderBy"/>.</summary>
    public TextQuery ThenBy(string key, bool descending = false) => Then(input =>
        input is SortNode sort ? sort.ThenBy(KeyOf(input, key, descending)) : throw new QueryException("ThenBy must follow OrderBy."));

    /// <summary>Leaves out the first rows.</summary>
    public TextQuery Skip(long count) => Then(input => SliceNode.Over(input, count, null));

    /// <summary>Keeps the first rows. After a sort, only these are ever put in order.</summary>
    public TextQuery Take(long count) => Then(input => SliceNode.Over(input, 0, count));

    /// <summary>The same query, stopped with <see cref="OperationCanceledException"/> when the token is cancelled.</summary>
    public TextQuery WithCancellation(CancellationToken cancellationToken) => With(Plan.Settings with { Cancellation = cancellationToken });

    /// <summary>Runs <see cref="GroupBy"/> and gives its result.</summary>
    /// <inheritdoc cref="GroupBy" path="/param"/>
    public ResultTable Aggregate(IEnumerable<string>? by = null, Dictionary<string, string>? metrics = null) =>
        GroupBy(by, metrics).ToTable();

    /// <summary>Like <see cref="Aggregate"/>, without blocking the caller.</summary>
    public Task<ResultTable> AggregateAsync(
        IEnumerable<string>? by = null, Dictionary<string, string>? metrics = null, CancellationToken cancellationToken = default) =>
        GroupBy(by, metrics).ToTableAsync(cancellationToken);

    /// <summary>Counts the rows.</summary>
    public long Count() => Aggregate()[0].GetInt64("count").GetValueOrDefault();

    /// <summary>Runs the query and holds its result in memory.</summary>
    public ResultTable ToTable()
    {
        var (schema, rows) = Plan.Run();
        return new ResultTable(schema, RowBatch.Join(schema, rows));
    }

    /// <summary>Like <see cref="ToTable"/>, without blocking the caller.</summary>
    public Task<ResultTable> ToTableAsync(CancellationToken cancellationToken = default) =>
        Background.Run(Plan.Settings, settings => With(settings).ToTable(), cancellationToken);

    /// <summary>Runs the query and writes its rows as they come, in UTF-8, so that a result may be larger than memory.</summary>
    public void WriteTo(Stream output, ResultFormat format)
    {
        var (schema, rows) = Plan.Run();
        ResultWriter.Write(output, format, schema, rows);
    }

    /// <summary>The steps that the query would run, with the columns it reads and the segments it skips; or its SQL.</summary>
    public string Explain()
    {
        var query = Plan.Bind(Plan.Engine);
        return query.Explain(query.Plan.AllColumns);
    }

    internal TextQuery With(RunSettings settings) => new(Plan with { Settings = settings });

    // Where a whole argument is a column's name it needs no quotes, so "p95(latency_ms)" finds the metric of that name.
    private static Syntax NameOrExpression(PlanNode input, string text) =>
        input.Schema.Find(text) is null ? Parser.Parse(text) : new NameSyntax(new Place(text, 0), text, IsQuoted: true);

    // The quotes around a name belong to the syntax, not to the name.
    private static string NameOf(string text) =>
        text is ['"', .. var name, '"'] && !name.Contains('"', StringComparison.Ordinal) ? name : text;

    private static SortKey KeyOf(PlanNode input, string key, bool descending) =>
        new(new Binder(input.Schema).Scalar(NameOrExpression(input, key)), descending);

    private static string[] Unique(IEnumerable<string> names)
    {
        string[] all = [.. names];
        return all.CountBy(name => name).FirstOrDefault(pair => pair.Value > 1) is { Key: { } repeated }
            ? throw new QueryException($"Two columns of the result would be named '{repeated}'.")
            : all;
    }

    private TextQuery Then(Func<PlanNode, PlanNode> step) => new(Plan.Then(step));
}
