using JsonEngine.Columns;
using JsonEngine.Querying.Aggregates;
using JsonEngine.Querying.Functions;
using JsonEngine.Querying.Handles;
using JsonEngine.Querying.Linq;
using JsonEngine.Querying.Plan;

namespace JsonEngine;

/// <summary>
/// Rows that can be aggregated: a whole query, or one group of it. Missing values are skipped. Where none is left,
/// counts and sums are 0 and every other figure is null.
/// </summary>
/// <typeparam name="TColumns">The generated column handles.</typeparam>
public abstract class RowSet<TColumns>
{
    private protected RowSet()
    {
    }

    private protected abstract HandleSet<TColumns> Handles { get; }

    private protected virtual GroupFigures? Figures => null;

    /// <summary>The number of rows.</summary>
    public long Count() => Integer(AggregateCall.CountRows).GetValueOrDefault();

    /// <summary>The number of rows that meet a condition.</summary>
    public long Count(Func<TColumns, Condition> condition) =>
        Integer(new(AggregateKind.Count, Filter: Describe(condition))).GetValueOrDefault();

    /// <inheritdoc cref="Count()"/>
    public long LongCount() => Count();

    /// <inheritdoc cref="Count(Func{TColumns, Condition})"/>
    public long LongCount(Func<TColumns, Condition> condition) => Count(condition);

    /// <summary>Whether there is a row.</summary>
    public bool Any() => Has(Literal.Of(true));

    /// <summary>Whether some row meets a condition.</summary>
    public virtual bool Any(Func<TColumns, Condition> condition) => Has(Describe(condition));

    /// <summary>Whether every row meets a condition.</summary>
    public bool All(Func<TColumns, Condition> condition) => !Has(Logic.Not(Describe(condition)));

    /// <summary>The exact sum.</summary>
    /// <exception cref="QueryException">It does not fit in 64 bits.</exception>
    public long Sum(Func<TColumns, IntegerColumn> value) => Integer(Totals.Sum(Describe(value))).GetValueOrDefault();

    /// <summary>The sum.</summary>
    public double Sum(Func<TColumns, NumberColumn> value) => InItsPrecision(Totals.Sum(Describe(value))).GetValueOrDefault();

    /// <summary>The arithmetic mean.</summary>
    public double? Average(Func<TColumns, NumberColumn> value) => InItsPrecision(new(AggregateKind.Average, Describe(value)));

    /// <summary>The least value.</summary>
    public long? Min(Func<TColumns, IntegerColumn> value) => Integer(new(AggregateKind.Min, Describe(value)));

    /// <summary>The least value.</summary>
    public double? Min(Func<TColumns, NumberColumn> value) => Number(new(AggregateKind.Min, Describe(value)));

    /// <summary>The earliest time.</summary>
    public DateTimeOffset? Min(Func<TColumns, TimeColumn> value) => Time(new(AggregateKind.Min, Describe(value)));

    /// <summary>The first text in ordinal order.</summary>
    public string? Min(Func<TColumns, TextColumn> value) => Text(new(AggregateKind.Min, Describe(value)));

    /// <summary>The greatest value.</summary>
    public long? Max(Func<TColumns, IntegerColumn> value) => Integer(new(AggregateKind.Max, Describe(value)));

    /// <summary>The greatest value.</summary>
    public double? Max(Func<TColumns, NumberColumn> value) => Number(new(AggregateKind.Max, Describe(value)));

    /// <summary>The latest time.</summary>
    public DateTimeOffset? Max(Func<TColumns, TimeColumn> value) => Time(new(AggregateKind.Max, Describe(value)));

    /// <summary>The last text in ordinal order.</summary>
    public string? Max(Func<TColumns, TextColumn> value) => Text(new(AggregateKind.Max, Describe(value)));

    /// <summary>The sample standard deviation; null for fewer than two values.</summary>
    public double? StandardDeviation(Func<TColumns, NumberColumn> value) =>
        Number(new(AggregateKind.StandardDeviation, Describe(value)));

    /// <summary>The exact percentile, from 0 to 100, interpolated linearly between ranks.</summary>
    public double? Percentile(Func<TColumns, NumberColumn> value, double percentile) =>
        Number(new(AggregateKind.Percentile, Describe(value), Percent: Percentiles.Checked(percentile)));

    /// <summary>The percentile in bounded memory: the exact one of values that were each moved by at most 0.4%.</summary>
    public double? ApproximatePercentile(Func<TColumns, NumberColumn> value, double percentile) =>
        Number(new(AggregateKind.ApproximatePercentile, Describe(value), Percent: Percentiles.Checked(percentile)));

    /// <summary>The exact number of different values.</summary>
    public long CountDistinct<TColumn>(Func<TColumns, TColumn> value)
        where TColumn : IColumn => Integer(new(AggregateKind.CountDistinct, Describe(value))).GetValueOrDefault();

    /// <summary>The number of different values in bounded memory: exact for a few hundred, with a standard error of 0.8% beyond.</summary>
    public long ApproximateCountDistinct<TColumn>(Func<TColumns, TColumn> value)
        where TColumn : IColumn => Integer(new(AggregateKind.ApproximateCountDistinct, Describe(value))).GetValueOrDefault();

    /// <summary>The chunk that holds a figure, and its row there.</summary>
    private protected abstract Chunk Compute(in AggregateCall call, out int row);

    private protected virtual bool Has(Expr condition) => Integer(new(AggregateKind.Count, Filter: condition)) > 0;

    private protected Expr Describe<TColumn>(Func<TColumns, TColumn> lambda)
        where TColumn : IColumn => Figures is { } figures ? figures.Describe(lambda, Handles) : Handles.Describe(lambda);

    // LINQ adds floats as doubles, and rounds the result.
    private double? InItsPrecision(in AggregateCall call) => call.Argument is ToSingle ? (float?)Number(call) : Number(call);

    private long? Integer(in AggregateCall call) =>
        Compute(call, out int row) is var chunk && chunk.IsNull(row) ? null : ((NumericChunk)chunk).GetInt64(row);

    private double? Number(in AggregateCall call) =>
        Compute(call, out int row) is var chunk && chunk.IsNull(row) ? null : ((NumericChunk)chunk).GetDouble(row);

    private string? Text(in AggregateCall call) => (Compute(call, out int row) as TextChunk)?.GetString(row);

    private DateTimeOffset? Time(in AggregateCall call) => Integer(call) is { } ticks ? new DateTimeOffset(ticks, TimeSpan.Zero) : null;
}
