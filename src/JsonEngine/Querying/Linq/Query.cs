using System.Collections;
using JsonEngine.Columns;
using JsonEngine.CompilerServices;
using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Handles;
using JsonEngine.Querying.Linq;
using JsonEngine.Querying.Plan;

namespace JsonEngine;

/// <summary>
/// A query over typed rows. It gives what LINQ to Objects gives over the same records, computed on columns. It is
/// immutable, runs each time a result is asked for, and may be run from many threads.
/// </summary>
/// <typeparam name="TRecord">The generated record.</typeparam>
/// <typeparam name="TColumns">The generated handles, which conditions, sort keys and aggregates are written over.</typeparam>
/// <typeparam name="TRow">The generated view with real values, which group keys and projections are written over.</typeparam>
public partial class Query<TRecord, TColumns, TRow> : RowSet<TColumns>, IEnumerable<TRecord>
{
    internal Query(BoundQuery bound, RowShape<TRecord, TColumns, TRow> shape)
    {
        Bound = bound;
        Shape = shape;
        Columns = shape.Columns(new ColumnScope(bound.Schema));
    }

    internal BoundQuery Bound { get; }

    internal RowShape<TRecord, TColumns, TRow> Shape { get; }

    private protected override TColumns Columns { get; }

    private ResultQuery<TRecord> Records => Results(new RowSource<TRecord>(Bound, Shape.RecordAt, readsAll: true));

    /// <summary>Keeps the rows that meet a condition. The lambda runs once, now, so it sees captured variables as they are now.</summary>
    public Query<TRecord, TColumns, TRow> Where(Func<TColumns, Condition> condition) =>
        Then(FilterNode.Over(Bound.Plan, condition.Over(Columns)));

    /// <summary>Sorts, missing values and then the least first, keeping the order of equal rows.</summary>
    public OrderedQuery<TRecord, TColumns, TRow> OrderBy<TColumn>(Func<TColumns, TColumn> key)
        where TColumn : IColumn => new(Bound.Then(new SortNode(Bound.Plan, [new(key.Over(Columns), Descending: false)])), Shape);

    /// <summary>Sorts, the greatest first and missing values last, keeping the order of equal rows.</summary>
    public OrderedQuery<TRecord, TColumns, TRow> OrderByDescending<TColumn>(Func<TColumns, TColumn> key)
        where TColumn : IColumn => new(Bound.Then(new SortNode(Bound.Plan, [new(key.Over(Columns), Descending: true)])), Shape);

    /// <summary>Leaves out the first rows.</summary>
    public Query<TRecord, TColumns, TRow> Skip(long count) => Then(SliceNode.Over(Bound.Plan, count, null));

    /// <summary>Keeps the first rows. After a sort, only these are ever put in order.</summary>
    public Query<TRecord, TColumns, TRow> Take(long count) => Then(SliceNode.Over(Bound.Plan, 0, count));

    /// <summary>Makes something of each row, reading only the columns that the selector touches.</summary>
    public ResultQuery<TResult> Select<TResult>(Func<TRow, TResult> selector) =>
        Results(new RowSource<TResult>(Bound, cursor => selector(Shape.Row(cursor)), readsAll: false));

    /// <summary>The elements of an array as rows, such as the candidates of all comparisons.</summary>
    public Query<TItem, TItemColumns, TItemRow> SelectMany<TItem, TItemColumns, TItemRow>(
        Func<TColumns, ListColumn<TItem, TItemColumns, TItemRow>> list)
    {
        var items = list(Columns);
        return new(Bound.Then(new UnnestNode(Bound.Plan, items.List.Column)), items.Shape);
    }

    /// <summary>Keeps the first of each set of equal records.</summary>
    public ResultQuery<TRecord> Distinct() => Records.Distinct();

    /// <summary>Groups rows by any C# key, in order of first appearance. The selector runs once per distinct input, not per row.</summary>
    public ResultQuery<Group<TKey, TRecord, TColumns>> GroupBy<TKey>(Func<TRow, TKey> key) =>
        Groups(new RowKey<TRow, TKey>(Shape.Row, key));

    /// <summary>Groups rows into time buckets counted from 1970 in UTC. The key is the bucket's start.</summary>
    public ResultQuery<Group<DateTimeOffset?, TRecord, TColumns>> GroupByTime(Func<TColumns, TimeColumn> time, TimeSpan width) =>
        Groups(new BucketKey<DateTimeOffset?>(Exprs.Bucket(time.Over(Columns), width), (start, _) => start));

    /// <summary>Groups rows by time bucket and a further key.</summary>
    public ResultQuery<Group<TimeKey<TKey>, TRecord, TColumns>> GroupByTime<TKey>(
        Func<TColumns, TimeColumn> time, TimeSpan width, Func<TRow, TKey> key) =>
        Groups(new BucketKey<TimeKey<TKey>>(Exprs.Bucket(time.Over(Columns), width), (start, row) => new(start, key(Shape.Row(row)))));

    /// <summary>Computes several aggregates of all rows in one pass: <c>Summarize(all => new { Calls = all.Count(), ... })</c>.</summary>
    public TResult Summarize<TResult>(Func<Group<ValueTuple, TRecord, TColumns>, TResult> selector) => Summary(selector).First();

    /// <summary>Like <see cref="Summarize"/>, without blocking the caller.</summary>
    public async Task<TResult> SummarizeAsync<TResult>(
        Func<Group<ValueTuple, TRecord, TColumns>, TResult> selector, CancellationToken cancellationToken = default) =>
        (await Summary(selector).ToListAsync(cancellationToken).ConfigureAwait(false))[0];

    /// <summary>Counts the rows without blocking the caller.</summary>
    public Task<long> CountAsync(CancellationToken cancellationToken = default) => SummarizeAsync(all => all.Count(), cancellationToken);

    /// <inheritdoc/>
    public override bool Any(Func<TColumns, Condition> condition) => Where(condition).Take(1).Count() > 0;

    /// <summary>The first record.</summary>
    /// <exception cref="InvalidOperationException">There is none.</exception>
    public TRecord First() => Records.First();

    /// <summary>The first record that meets a condition.</summary>
    /// <exception cref="InvalidOperationException">There is none.</exception>
    public TRecord First(Func<TColumns, Condition> condition) => Where(condition).First();

    /// <summary>The first record, or null.</summary>
    public TRecord? FirstOrDefault() => Records.FirstOrDefault();

    /// <summary>The first record that meets a condition, or null.</summary>
    public TRecord? FirstOrDefault(Func<TColumns, Condition> condition) => Where(condition).FirstOrDefault();

    /// <summary>The first record with the greatest key, or null when there are no rows. Missing keys are skipped.</summary>
    public TRecord? MaxBy<TColumn>(Func<TColumns, TColumn> key)
        where TColumn : IColumn => OrderByDescending(key).FirstOrDefault();

    /// <summary>The first record with the least key, or null when there are no rows. Missing keys are skipped.</summary>
    public TRecord? MinBy<TColumn>(Func<TColumns, TColumn> key)
        where TColumn : IColumn => OrderBy(columns => new Condition(new IsNull(key(columns).Expr))).ThenBy(key).FirstOrDefault();

    /// <summary>Runs the query and makes a record of each row.</summary>
    public List<TRecord> ToList() => Records.ToList();

    /// <summary>Runs the query and makes a record of each row.</summary>
    public TRecord[] ToArray() => Records.ToArray();

    /// <summary>Like <see cref="ToList"/>, without blocking the caller.</summary>
    public Task<List<TRecord>> ToListAsync(CancellationToken cancellationToken = default) => Records.ToListAsync(cancellationToken);

    /// <summary>The records as a plain sequence, to go on with LINQ to Objects on purpose.</summary>
    public IEnumerable<TRecord> AsEnumerable() => Records.AsEnumerable();

    /// <summary>The same query, stopped with <see cref="OperationCanceledException"/> when the token is cancelled.</summary>
    public Query<TRecord, TColumns, TRow> WithCancellation(CancellationToken cancellationToken) =>
        With(Bound.Settings with { Cancellation = cancellationToken });

    /// <summary>The same query on at most so many threads. The default is one a core.</summary>
    public Query<TRecord, TColumns, TRow> WithMaxThreads(int count)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(count, 1);
        return With(Bound.Settings with { MaxThreads = Math.Min(count, 1024) });
    }

    /// <summary>The steps that the query would run, with the columns it reads and the segments it skips; or its SQL.</summary>
    public string Explain() => Records.Explain();

    /// <inheritdoc/>
    /// <exception cref="QueryException">
    /// The rows are on a server: fetch those with <see cref="ToList"/> or <see cref="AsEnumerable"/>.
    /// </exception>
    public IEnumerator<TRecord> GetEnumerator() => Records.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    internal Query<TRecord, TColumns, TRow> With(RunSettings settings) => new(Bound with { Settings = settings }, Shape);

    private protected override Chunk Compute(in AggregateCall call, out int row)
    {
        row = 0;
        var input = call.Filter is null ? Bound.Plan : FilterNode.Over(Bound.Plan, call.Filter);
        return Bound.Engine.Group(new AggregateNode(input, [], [call with { Filter = null }]), Bound.Settings).Finish(null)[0];
    }

    private Query<TRecord, TColumns, TRow> Then(PlanNode step) => new(Bound.Then(step), Shape);

    private ResultQuery<T> Results<T>(ResultSource<T> source) => new(source, Bound.Settings);

    private ResultQuery<Group<TKey, TRecord, TColumns>> Groups<TKey>(KeySelector<TKey> key, bool keepsEmpty = false) =>
        Results(new GroupSource<TKey, TRecord, TColumns>(Bound, new GroupKeys<TKey>(key), Columns, Shape.RecordAt, keepsEmpty));

    private ResultQuery<TResult> Summary<TResult>(Func<Group<ValueTuple, TRecord, TColumns>, TResult> selector) =>
        Groups(new RowKey<TRow, ValueTuple>(Shape.Row, _ => default), keepsEmpty: true).Select(selector);
}
