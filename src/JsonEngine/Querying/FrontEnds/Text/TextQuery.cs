using JsonEngine.Input;
using JsonEngine.Querying.Execution;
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

    internal TextQuery(TextPlan plan) => Plan = plan;

    internal TextPlan Plan { get; }

    /// <summary>Keeps the rows that meet a condition. After <see cref="GroupBy"/> it filters groups.</summary>
    public TextQuery Filter(string condition) => Then(TextSteps.Filter(condition));

    /// <summary>Gives these columns or expressions, each named as it is written or by <c>as NAME</c>.</summary>
    public TextQuery Select(params IEnumerable<string> columns) => Then(TextSteps.Select([.. columns]));

    /// <summary>
    /// The elements of an array as rows. Elements that are no objects come in a column named <c>value</c>. In later steps, a name
    /// that the elements lack means the column of the rows that they came from.
    /// </summary>
    public TextQuery Unnest(string column) => Then(TextSteps.Unnest(column));

    /// <summary>
    /// Reads a column of JSON text as nested columns, or an expression as new ones with <c>EXPR as NAME</c>. Other text gives nulls
    /// and a warning. Finding the columns takes a pass over the text.
    /// </summary>
    public TextQuery ParseJson(string column) => Then(TextSteps.ParseJson(column));

    /// <summary>One row a group, in order of first appearance: the keys, then the metrics.</summary>
    /// <param name="by">Columns or expressions, named as written or by <c>as NAME</c>. With none, all rows make one group.</param>
    /// <param name="metrics">Each result's name and its metric, such as <c>count</c> or <c>p95(latency_ms)</c>.</param>
    public TextQuery GroupBy(IEnumerable<string>? by = null, Dictionary<string, string>? metrics = null) =>
        Then(TextSteps.GroupBy([.. by ?? []], metrics ?? new() { ["count"] = "count" }));

    /// <summary>Sorts by a column or expression, keeping the order of equal rows. A missing value is the least.</summary>
    public TextQuery OrderBy(string key, bool descending = false) => Then(TextSteps.Sort(key, descending, isFurther: false));

    /// <summary>Sorts equal rows by a further key. It follows <see cref="OrderBy"/>.</summary>
    public TextQuery ThenBy(string key, bool descending = false) => Then(TextSteps.Sort(key, descending, isFurther: true));

    /// <summary>Leaves out the first rows.</summary>
    public TextQuery Skip(long count) => Then(TextSteps.Slice(count, null));

    /// <summary>Keeps the first rows. After a sort, only these are ever put in order.</summary>
    public TextQuery Take(long count) => Then(TextSteps.Slice(0, count));

    /// <summary>The same query, stopped with <see cref="OperationCanceledException"/> when the token is cancelled.</summary>
    public TextQuery WithCancellation(CancellationToken cancellationToken) => With(Plan.Settings with { Cancellation = cancellationToken });

    /// <summary>
    /// The same query, all of it, with a zone for <c>date_trunc</c>, for literals that name none, and for its result's times.
    /// </summary>
    public TextQuery WithTimeZone(TimeZoneInfo zone)
    {
        ArgumentNullException.ThrowIfNull(zone);
        return new(Plan with { Text = Plan.Text with { Zone = zone.Id is "UTC" or "Etc/UTC" ? null : zone } });
    }

    /// <summary>
    /// The same query, which calls this with each of its <see cref="ResultTable.Warnings"/> when a run ends. A query of a
    /// <see cref="LogStore"/> otherwise calls <see cref="ReadOptions.OnWarning"/>.
    /// </summary>
    public TextQuery WithWarnings(Action<string> onWarning) => new(Plan with { Text = Plan.Text with { OnWarning = onWarning } });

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
        var (schema, rows, warnings) = Plan.Run();
        return new ResultTable(schema, RowBatch.Join(schema, rows)) { Zone = Plan.Text.Zone, Warnings = warnings() };
    }

    /// <summary>Like <see cref="ToTable"/>, without blocking the caller.</summary>
    public Task<ResultTable> ToTableAsync(CancellationToken cancellationToken = default) =>
        Background.Run(Plan.Settings, settings => With(settings).ToTable(), cancellationToken);

    /// <summary>Runs the query and writes its rows as they come, in UTF-8, so that a result may be larger than memory.</summary>
    public void WriteTo(Stream output, ResultFormat format)
    {
        if (format == ResultFormat.Raw)
        {
            var lines = Plan.BindText(KeptText.Line).Query;
            ResultWriter.WriteLines(output, lines.Run(lines.Plan.AllColumns));
            return;
        }

        var (schema, rows, _) = Plan.Run();
        ResultWriter.Write(output, format, schema, rows, Plan.Text.Zone);
    }

    /// <summary>The steps that the query would run, with the columns it reads and the segments it skips; or its SQL.</summary>
    public string Explain()
    {
        var query = Plan.Bind(Plan.Engine);
        return query.Explain(query.Plan.AllColumns);
    }

    internal TextQuery With(RunSettings settings) => new(Plan with { Settings = settings });

    internal TextQuery Then(TextStep step) => new(Plan.Then(step));
}
