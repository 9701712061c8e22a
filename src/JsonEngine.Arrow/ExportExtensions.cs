using System.Globalization;

namespace JsonEngine;

/// <summary>Starts an export to Arrow, Parquet or a data frame.</summary>
public static class ExportExtensions
{
    /// <summary>Exports the rows of a typed store, or of a query over one.</summary>
    public static RowExport Export<TRecord, TColumns, TRow>(this Query<TRecord, TColumns, TRow> query) => new(() => query.Bound);

    /// <summary>Exports all rows of a store.</summary>
    public static RowExport Export(this LogStore store) => new(store.Data.All);

    /// <summary>Exports the result of a text query. Objects stay nested.</summary>
    public static RowExport Export(this TextQuery query) => new(() => query.Plan.Bind(query.Plan.Engine, flatten: false));

    /// <summary>Exports a result.</summary>
    public static RowExport Export(this ResultTable table) => table.Query().Export();

    /// <summary>Runs a grouping or projection, and exports it as the named columns: <c>Export(("model", r => r.Model), ...)</c>.</summary>
    /// <param name="query">The query. Its items are held in memory.</param>
    /// <param name="columns">Each gives numbers, booleans, times or null. Any other value is exported as text.</param>
    public static RowExport Export<T>(this ResultQuery<T> query, params (string Name, Func<T, object?> Value)[] columns)
    {
        ArgumentOutOfRangeException.ThrowIfZero(columns.Length, nameof(columns));
        var rows = query.AsEnumerable().Select(item => Array.ConvertAll(columns, column => Plain(column.Value(item)))).ToList();
        return ResultTable.Of(rows, [.. columns.Select((column, index) => ColumnOf(column.Name, rows, index))]).Export();
    }

    private static object? Plain(object? value) => value switch
    {
        null or bool or long or double or DateTimeOffset => value,
        sbyte or byte or short or ushort or int or uint => Convert.ToInt64(value, CultureInfo.InvariantCulture),
        float or decimal or ulong => Convert.ToDouble(value, CultureInfo.InvariantCulture),
        DateTime time => new DateTimeOffset(time.Kind == DateTimeKind.Local ? time.ToUniversalTime() : time, TimeSpan.Zero),
        DateOnly date => new DateTimeOffset(date, default, TimeSpan.Zero),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture),
    };

    private static (string, ColumnType, Func<object?[], object?>) ColumnOf(string name, List<object?[]> rows, int index)
    {
        var types = rows.Select(row => row[index]).OfType<object>().Select(value => value switch
        {
            bool => ColumnType.Boolean,
            long => ColumnType.Integer,
            double => ColumnType.Number,
            DateTimeOffset => ColumnType.Time,
            _ => ColumnType.Text,
        });
        return types.Distinct().ToList() switch
        {
            [] => (name, ColumnType.Text, _ => null),
            [var type] => (name, type, row => row[index]),
            var mixed => throw new QueryException($"The column '{name}' has values of several types: {string.Join(", ", mixed)}."),
        };
    }
}
