using System.Collections;
using JsonEngine.Columns;
using JsonEngine.CompilerServices;
using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Handles;
using JsonEngine.Querying.Lambdas;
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
public partial class Query<TRecord, TColumns, TRow> : RowSet<TColumns>, IEnumerable<TRecord>, IHasPlannedItems<TRecord>
{
    internal Query(BoundQuery bound, RowForms<TRecord, TColumns, TRow> forms, HandleSet<TColumns>? handles = null)
    {
        Bound = bound;
        Forms = forms;
        Handles = handles ?? new(bound.Schema, forms.Columns);
    }

    PlannedItems<TRecord> IHasPlannedItems<TRecord>.Items => new QueryItems<TRecord>(Bound, RecordMaker, this);

    internal BoundQuery Bound { get; }

    internal RowForms<TRecord, TColumns, TRow> Forms { get; }

    private protected override HandleSet<TColumns> Handles { get; }

    private ItemLayout Layout => new(Bound.Schema);

    private ItemMaker<TRecord> RecordMaker => new(Layout, Forms.RecordAt) { Refill = Forms.Refill };

    private ResultQuery<TRecord> Records => Results(new RowSource<TRecord>(Bound, RecordMaker, KnownFacts.Record));

    /// <summary>Keeps the rows that meet a condition. The lambda sees captured variables as they are now.</summary>
    public Query<TRecord, TColumns, TRow> Where(Func<TColumns, Condition> condition) =>
        Then(FilterNode.Over(Bound.Plan, Describe(condition)));

    /// <summary>Sorts, missing values and then the least first, keeping the order of equal rows.</summary>
    public OrderedQuery<TRecord, TColumns, TRow> OrderBy<TColumn>(Func<TColumns, TColumn> key)
        where TColumn : IColumn => new(Bound.Then(new SortNode(Bound.Plan, [new(Describe(key), Descending: false)])), Forms, Handles);

    /// <summary>Sorts, the greatest first and missing values last, keeping the order of equal rows.</summary>
    public OrderedQuery<TRecord, TColumns, TRow> OrderByDescending<TColumn>(Func<TColumns, TColumn> key)
        where TColumn : IColumn => new(Bound.Then(new SortNode(Bound.Plan, [new(Describe(key), Descending: true)])), Forms, Handles);

    /// <summary>Leaves out the first rows.</summary>
    public Query<TRecord, TColumns, TRow> Skip(long count) => Then(SliceNode.Over(Bound.Plan, count, null));

    /// <summary>Keeps the first rows. After a sort, only these are ever put in order.</summary>
    public Query<TRecord, TColumns, TRow> Take(long count) => Then(SliceNode.Over(Bound.Plan, 0, count));

    /// <summary>Makes something of each row, reading only the columns that the selector touches.</summary>
    public ResultQuery<TResult> Select<TResult>(Func<TRow, TResult> selector)
    {
        var (facts, view) = (LambdaFacts.Take(selector), Forms.Row);
        return Results(new RowSource<TResult>(Bound, new(new(Bound.Schema, facts?.For(Layout)), row => selector(view(row))), facts))
            .MadeBy(known => Select(known[^1].Describe(selector)));
    }

    /// <summary>The elements of an array as rows, such as the candidates of all comparisons.</summary>
    public Query<TItem, TItemColumns, TItemRow> SelectMany<TItem, TItemColumns, TItemRow>(
        Func<TColumns, ListColumn<TItem, TItemColumns, TItemRow>> list)
    {
        var items = Handles.Pick(list);
        return new(Bound.Then(new UnnestNode(Bound.Plan, items.List.Column)), items.Forms);
    }

    /// <summary>Keeps the first of each set of equal records.</summary>
    public ResultQuery<TRecord> Distinct() => Records.Distinct();

    /// <summary>Groups rows by any C# key, in order of first appearance. A pure selector runs once per distinct input.</summary>
    public ResultQuery<Group<TKey, TRecord, TColumns>> GroupBy<TKey>(Func<TRow, TKey> key) =>
        Groups(new RowKey<TRow, TKey>(new(Layout, Forms.Row), key, LambdaFacts.Take(key)))
            .MadeBy(known => GroupBy(known[^1].Describe(key)));

    /// <summary>Groups rows into time buckets counted from 1970 in UTC. The key is the bucket's start.</summary>
    public ResultQuery<Group<DateTimeOffset?, TRecord, TColumns>> GroupByTime(Func<TColumns, TimeColumn> time, TimeSpan width) =>
        GroupByStart(Exprs.Bucket(Describe(time), width), start => start);

    /// <summary>Groups rows by time bucket and a further key.</summary>
    public ResultQuery<Group<TimeKey<TKey>, TRecord, TColumns>> GroupByTime<TKey>(
        Func<TColumns, TimeColumn> time, TimeSpan width, Func<TRow, TKey> key) =>
        GroupByStart(LambdaFacts.Take(key), Exprs.Bucket(Describe(time), width), start => start, key);

    /// <summary>Computes several aggregates of all rows in one pass: <c>Summarize(all => new { Calls = all.Count(), ... })</c>.</summary>
    public TResult Summarize<TResult>(Func<Group<ValueTuple, TRecord, TColumns>, TResult> selector) => Summary(selector).First();

    /// <summary>Like <see cref="Summarize"/>, without blocking the caller.</summary>
    public async Task<TResult> SummarizeAsync<TResult>(
        Func<Group<ValueTuple, TRecord, TColumns>, TResult> selector, CancellationToken cancellationToken = default) =>
        (await Summary(selector).ToListAsync(cancellationToken).ConfigureAwait(false))[0];

    /// <summary>Counts the rows without blocking the caller.</summary>
    public Task<long> CountAsync(CancellationToken cancellationToken = default) => SummarizeAsync(all => all.Count(), cancellationToken);

    /// <inheritdoc/>
    public override bool Any(Func<TColumns, Condition> condition) => Has(Describe(condition));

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
        where TColumn : IColumn
    {
        var value = Describe(key);
        var present = FilterNode.Over(Bound.Plan, new Not(new IsNull(value)));
        return Then(new SortNode(present, [new(value, Descending: false)])).FirstOrDefault() is { } least ? least : FirstOrDefault();
    }

    /// <summary>Runs the query and makes a record of each row.</summary>
    public List<TRecord> ToList() => Records.ToList();

    /// <summary>Runs the query and makes a record of each row.</summary>
    public TRecord[] ToArray() => Records.ToArray();

    /// <summary>Like <see cref="ToList"/>, without blocking the caller.</summary>
    public Task<List<TRecord>> ToListAsync(CancellationToken cancellationToken = default) => Records.ToListAsync(cancellationToken);

    /// <summary>The records as they come, without blocking the caller and without holding them all.</summary>
    public IAsyncEnumerable<TRecord> AsAsyncEnumerable() => Records.AsAsyncEnumerable();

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

    internal Query<TRecord, TColumns, TRow> With(RunSettings settings) => new(Bound with { Settings = settings }, Forms, Handles);

    private protected override Chunk Compute(in AggregateCall call, out int row)
    {
        row = 0;
        return Totals.Of(Bound, call);
    }

    private protected override bool Has(Expr condition) => Then(FilterNode.Over(Bound.Plan, condition)).Take(1).Count() > 0;

    private Query<TRecord, TColumns, TRow> Then(PlanNode step) => new(Bound.Then(step), Forms, Handles);

    private ResultQuery<T> Results<T>(ResultSource<T> source) => new(source, Bound.Settings);

    private ResultQuery<Group<TKey, TRecord, TColumns>> Groups<TKey>(KeySelector<TKey> key, bool keepsEmpty = false) =>
        Results(new GroupSource<TKey, TRecord, TColumns>(Bound, key, Handles, RecordMaker, keepsEmpty));

    private ResultQuery<Group<DateTimeOffset?, TRecord, TColumns>> GroupByStart(Expr bucket, Func<DateTimeOffset?, DateTimeOffset?> show) =>
        Groups(new BucketKey<DateTimeOffset?>(bucket, (start, _) => show(start), KnownFacts.Constant, Layout));

    private ResultQuery<Group<TimeKey<TKey>, TRecord, TColumns>> GroupByStart<TKey>(
        LambdaFacts? facts, Expr bucket, Func<DateTimeOffset?, DateTimeOffset?> show, Func<TRow, TKey> key) =>
        Groups(new BucketKey<TimeKey<TKey>>(bucket, (start, row) => new(show(start), key(Forms.Row(row))), facts, Layout));

    private ResultQuery<TResult> Summary<TResult>(Func<Group<ValueTuple, TRecord, TColumns>, TResult> selector) =>
        Groups(new RowKey<TRow, ValueTuple>(new(Layout, Forms.Row), _ => default, KnownFacts.Constant), keepsEmpty: true).Select(selector);
}
