using JsonEngine.Columns;
using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Plan;
using JsonEngine.Querying.Results;

namespace JsonEngine;

/// <summary>What one column holds.</summary>
/// <param name="Name">The column's path.</param>
/// <param name="Type">What its values are.</param>
/// <param name="Missing">The rows with no value.</param>
/// <param name="Min">The least number or earliest time: a long, double or <see cref="DateTimeOffset"/>. Null for other types.</param>
/// <param name="Max">The greatest number or latest time.</param>
/// <param name="Average">The mean of a number, or the share of true values of a boolean.</param>
/// <param name="Cardinality">
/// The number of different values; null for arrays. Exact for a loaded store. For others it is exact up to 100,000, and then within about
/// 1%.
/// </param>
public sealed record ColumnStatistics(
    string Name, ColumnType Type, long Missing, object? Min, object? Max, double? Average, long? Cardinality);

/// <summary>An overview of a store, from one pass over it. Printing it shows the row count and a table.</summary>
public sealed class StoreStatistics
{
    private StoreStatistics(long rowCount, IReadOnlyList<ColumnStatistics> columns) => (RowCount, Columns) = (rowCount, columns);

    /// <summary>The number of rows.</summary>
    public long RowCount { get; }

    /// <summary>Each column, with an object's fields in place of the object.</summary>
    public IReadOnlyList<ColumnStatistics> Columns { get; }

    /// <summary>The columns' figures as a table, one row a column.</summary>
    public ResultTable ToTable() => ToTable(value => value);

    /// <summary>The row count, then the table.</summary>
    public override string ToString() =>
        FormattableString.Invariant($"rows: {RowCount}\n{ToTable(value => value is double ? Cells.Rounded(value) : value)}");

    internal static StoreStatistics Of(BoundQuery rows)
    {
        var distinct = rows.Engine.Loaded is null ? AggregateKind.ApproximateCountDistinct : AggregateKind.CountDistinct;
        var columns = rows.Schema.Columns.Where(column => column.Type != ColumnType.Object || column.Field.Children.Count == 0).ToList();
        var calls = columns.SelectMany(column => KindsFor(column.Type, distinct).Select(kind => CallOn(column, kind)))
            .Prepend(AggregateCall.CountRows)
            .ToList();
        var plan = new AggregateNode(rows.Plan, [], calls);
        var chunks = rows.Engine.Group(plan, rows.Settings).Finish(null);
        var figures = calls.Index().ToDictionary(call => call.Item, call => Cells.Value(plan.Schema[call.Index], chunks[call.Index], 0));

        long rowCount = (long)figures[AggregateCall.CountRows]!;
        return new(rowCount, columns.ConvertAll(column =>
        {
            object? Figure(AggregateKind kind) => figures.GetValueOrDefault(CallOn(column, kind));
            long present = (long)Figure(AggregateKind.Count)!;
            return new ColumnStatistics(
                column.Path,
                column.Type,
                rowCount - present,
                Figure(AggregateKind.Min),
                Figure(AggregateKind.Max),
                (double?)Figure(AggregateKind.Average),
                Figure(distinct) is long cardinality ? Math.Min(cardinality, present) : null);
        }));
    }

    private static AggregateCall CallOn(ColumnInfo column, AggregateKind kind) => new(kind, new ColumnRef(column));

    private static AggregateKind[] KindsFor(ColumnType type, AggregateKind distinct) => type switch
    {
        ColumnType.Integer or ColumnType.Number =>
            [AggregateKind.Count, AggregateKind.Min, AggregateKind.Max, AggregateKind.Average, distinct],
        ColumnType.Time => [AggregateKind.Count, AggregateKind.Min, AggregateKind.Max, distinct],
        ColumnType.Boolean => [AggregateKind.Count, AggregateKind.Average, distinct],
        ColumnType.Text or ColumnType.Json => [AggregateKind.Count, distinct],
        _ => [AggregateKind.Count],
    };

    private ResultTable ToTable(Func<object?, object?> show) => ResultTable.Of(
        Columns,
        ("column", ColumnType.Text, column => column.Name),
        ("type", ColumnType.Text, column => column.Type.ToString().ToLowerInvariant()),
        ("missing", ColumnType.Integer, column => column.Missing),
        ("min", ColumnType.Json, column => show(column.Min)),
        ("max", ColumnType.Json, column => show(column.Max)),
        ("avg", ColumnType.Number, column => column.Average),
        ("cardinality", ColumnType.Integer, column => column.Cardinality));
}
