using System.ComponentModel;
using JsonEngine.Columns;
using JsonEngine.Querying.Handles;
using JsonEngine.Querying.Plan;

namespace JsonEngine.CompilerServices;

/// <summary>Hands out the handles of one object's fields, numbered from zero within it.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct ColumnScope
{
    // One reference a column for all queries, so that a selector that runs for every group allocates nothing.
    private readonly ColumnRef[] _columns;
    private readonly int _first;

    internal ColumnScope(TableSchema schema) => _columns = [.. schema.Columns.Select(column => new ColumnRef(column))];

    private ColumnScope(ColumnRef[] columns, int first) => (_columns, _first) = (columns, first);

    internal Condition IsMissing => _first == 0 ? false : new Condition(new IsNull(_columns[_first - 1]));

    /// <summary>The handle of a boolean.</summary>
    public Condition Boolean(int field) => new(_columns[_first + field]);

    /// <summary>The handle of an integer.</summary>
    public IntegerColumn Integer(int field) => new(_columns[_first + field]);

    /// <summary>The handle of a number.</summary>
    public NumberColumn Number(int field) => new(_columns[_first + field]);

    /// <summary>The handle of a time or date.</summary>
    public TimeColumn Time(int field) => new(_columns[_first + field]);

    /// <summary>The handle of a text or of any JSON value.</summary>
    public TextColumn Text(int field) => new(_columns[_first + field]);

    /// <summary>The handle of an enum.</summary>
    public EnumColumn<TEnum> Enum<TEnum>(int field)
        where TEnum : struct, Enum => new(new EnumOrdinal(_columns[_first + field]));

    /// <summary>The scope of a nested object.</summary>
    public ColumnScope Nested(int field) => new(_columns, _first + field + 1);

    /// <summary>The handle of an array, given how to make the handles, the view and the value of an element.</summary>
    public ListColumn<TItem, TColumns, TRow> List<TItem, TColumns, TRow>(
        int field, Func<ColumnScope, TColumns> columns, Func<RowCursor, TRow> row, Func<TRow, TItem> item) =>
        new(_columns[_first + field], new RowShape<TItem, TColumns, TRow>(columns, row, item));
}
