using JsonEngine.Columns;
using JsonEngine.Querying.Aggregates;
using JsonEngine.Querying.Handles;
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

    private protected abstract TColumns Columns { get; }

    /// <summary>The number of rows.</summary>
    public long Count() => Integer(AggregateCall.CountRows).GetValueOrDefault();

    /// <summary>The number of rows that meet a condition.</summary>
    public long Count(Func<TColumns, Condition> condition) =>
        Integer(new(AggregateKind.Count, Filter: condition.Over(Columns))).GetValueOrDefault();

    /// <inheritdoc cref="Count()"/>
    public long LongCount() => Count();

    /// <inheritdoc cref="Count(Func{TColumns, Condition})"/>
    public long LongCount(Func<TColumns, Condition> condition) => Count(condition);

    /// <summary>Whether there is a row.</summary>
    public bool Any() => Any(_ => true);

    /// <summary>Whether some row meets a condition.</summary>
    public virtual bool Any(Func<TColumns, Condition> condition) => Count(condition) > 0;

    /// <summary>Whether every row meets a condition.</summary>
    public bool All(Func<TColumns, Condition> condition) => !Any(columns => !condition(columns));

    /// <summary>The exact sum.</summary>
    /// <exception cref="QueryException">It does not fit in 64 bits.</exception>
    public long Sum(Func<TColumns, IntegerColumn> value) => Integer(new(AggregateKind.Sum, value.Over(Columns))).GetValueOrDefault();

    /// <summary>The sum.</summary>
    public double Sum(Func<TColumns, NumberColumn> value) => Number(new(AggregateKind.Sum, value.Over(Columns))).GetValueOrDefault();

    /// <summary>The arithmetic mean.</summary>
    public double? Average(Func<TColumns, NumberColumn> value) => Number(new(AggregateKind.Average, value.Over(Columns)));

    /// <summary>The least value.</summary>
    public long? Min(Func<TColumns, IntegerColumn> value) => Integer(new(AggregateKind.Min, value.Over(Columns)));

    /// <summary>The least value.</summary>
    public double? Min(Func<TColumns, NumberColumn> value) => Number(new(AggregateKind.Min, value.Over(Columns)));

    /// <summary>The earliest time.</summary>
    public DateTimeOffset? Min(Func<TColumns, TimeColumn> value) => Time(new(AggregateKind.Min, value.Over(Columns)));

    /// <summary>The first text in ordinal order.</summary>
    public string? Min(Func<TColumns, TextColumn> value) => Text(new(AggregateKind.Min, value.Over(Columns)));

    /// <summary>The greatest value.</summary>
    public long? Max(Func<TColumns, IntegerColumn> value) => Integer(new(AggregateKind.Max, value.Over(Columns)));

    /// <summary>The greatest value.</summary>
    public double? Max(Func<TColumns, NumberColumn> value) => Number(new(AggregateKind.Max, value.Over(Columns)));

    /// <summary>The latest time.</summary>
    public DateTimeOffset? Max(Func<TColumns, TimeColumn> value) => Time(new(AggregateKind.Max, value.Over(Columns)));

    /// <summary>The last text in ordinal order.</summary>
    public string? Max(Func<TColumns, TextColumn> value) => Text(new(AggregateKind.Max, value.Over(Columns)));

    /// <summary>The sample standard deviation; null for fewer than two values.</summary>
    public double? StandardDeviation(Func<TColumns, NumberColumn> value) =>
        Number(new(AggregateKind.StandardDeviation, value.Over(Columns)));

    /// <summary>The exact percentile, from 0 to 100, interpolated linearly between ranks.</summary>
    public double? Percentile(Func<TColumns, NumberColumn> value, double percentile) =>
        Number(new(AggregateKind.Percentile, value.Over(Columns), Percent: Percentiles.Checked(percentile)));

    /// <summary>The percentile in bounded memory: the exact one of values that were each moved by at most 0.4%.</summary>
    public double? ApproximatePercentile(Func<TColumns, NumberColumn> value, double percentile) =>
        Number(new(AggregateKind.ApproximatePercentile, value.Over(Columns), Percent: Percentiles.Checked(percentile)));

    /// <summary>The exact number of different values.</summary>
    public long CountDistinct<TColumn>(Func<TColumns, TColumn> value)
        where TColumn : IColumn => Integer(new(AggregateKind.CountDistinct, value.Over(Columns))).GetValueOrDefault();

    /// <summary>The number of different values in bounded memory: exact for a few hundred, with a standard error of 0.8% beyond.</summary>
    public long ApproximateCountDistinct<TColumn>(Func<TColumns, TColumn> value)
        where TColumn : IColumn => Integer(new(AggregateKind.ApproximateCountDistinct, value.Over(Columns))).GetValueOrDefault();

    /// <summary>The chunk that holds a figure, and its row there.</summary>
    private protected abstract Chunk Compute(in AggregateCall call, out int row);

    private long? Integer(in AggregateCall call) =>
        Compute(call, out int row) is var chunk && chunk.IsNull(row) ? null : ((NumericChunk)chunk).GetInt64(row);

    private double? Number(in AggregateCall call) =>
        Compute(call, out int row) is var chunk && chunk.IsNull(row) ? null : ((NumericChunk)chunk).GetDouble(row);

    private string? Text(in AggregateCall call) => (Compute(call, out int row) as TextChunk)?.GetString(row);

    private DateTimeOffset? Time(in AggregateCall call) => Integer(call) is { } ticks ? new DateTimeOffset(ticks, TimeSpan.Zero) : null;
}
