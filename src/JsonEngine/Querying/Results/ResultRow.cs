using JsonEngine.Columns;
using JsonEngine.Querying.Functions;
using JsonEngine.Querying.Results;
using JsonEngine.Querying.Text;

namespace JsonEngine;

/// <summary>A row of a <see cref="ResultTable"/>. A missing value is null.</summary>
public readonly struct ResultRow
{
    private readonly ResultTable _table;
    private readonly int _row;

    internal ResultRow(ResultTable table, int row) => (_table, _row) = (table, row);

    /// <summary>
    /// The value by position: a bool, long, double, <see cref="DateTimeOffset"/> or string. An array or object comes as its JSON.
    /// </summary>
    public object? this[int column] => Cells.Value(_table.Schema[column], _table.Segment[column], _row) switch
    {
        DateTimeOffset time when _table.Zone is { } zone => zone.At(time.UtcTicks),
        var value => value,
    };

    /// <summary>
    /// The value by name: a bool, long, double, <see cref="DateTimeOffset"/> or string. An array or object comes as its JSON.
    /// </summary>
    /// <exception cref="QueryException">There is no such column.</exception>
    public object? this[string column] => this[Find(column).Index];

    /// <summary>The value of a boolean column.</summary>
    public bool? GetBoolean(string column) => (bool?)Typed(column, ColumnType.Boolean);

    /// <summary>The value of an integer column.</summary>
    public long? GetInt64(string column) => (long?)Typed(column, ColumnType.Integer);

    /// <summary>The value of a number or integer column.</summary>
    public double? GetDouble(string column) =>
        Find(column).Type == ColumnType.Integer ? GetInt64(column) : (double?)Typed(column, ColumnType.Number);

    /// <summary>The value of a time column.</summary>
    public DateTimeOffset? GetTime(string column) => (DateTimeOffset?)Typed(column, ColumnType.Time);

    /// <summary>The value of any column as text, at full precision.</summary>
    public string? GetString(string column) => this[column] is { } value ? Cells.Exact(value, _table.Zone) : null;

    private ColumnInfo Find(string column) =>
        ColumnLookup.Find(_table.Schema, column) ?? throw new QueryException(ColumnLookup.Unknown(_table.Schema, column));

    private object? Typed(string column, ColumnType type) =>
        Find(column) is var found && found.Type == type
            ? this[found.Index]
            : throw new QueryException($"The column '{column}' is of type {found.Type}, not {type}.");
}
