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
    // Null when the handles hold the values of one row.
    private readonly ColumnRef[]? _columns;
    private readonly RowCursor _row;
    private readonly int _first;

    internal ColumnScope(TableSchema schema) => _columns = [.. schema.Columns.Select(column => new ColumnRef(column))];

    internal ColumnScope(RowCursor row) => _row = row;

    private ColumnScope(ColumnScope outer, int first) => (_columns, _row, _first) = (outer._columns, outer._row, first);

    internal Condition IsMissing => _first == 0 ? false
        : _columns is null ? _row.Reader.Find(_first - 1)!.IsNull(_row.Row)
        : new Condition(new IsNull(HandleRun.NoteUse(_columns[_first - 1])));

    /// <summary>The handle of a boolean.</summary>
    public Condition Boolean(int field) => new(Read(field));

    /// <summary>The handle of an integer.</summary>
    public IntegerColumn Integer(int field) => new(Read(field));

    /// <summary>The handle of a number.</summary>
    public NumberColumn Number(int field) => new(Read(field));

    /// <summary>The handle of a time or date.</summary>
    public TimeColumn Time(int field) => new(Read(field));

    /// <summary>The handle of a text or of any JSON value.</summary>
    public TextColumn Text(int field) => new(Read(field) with { IsRequired = false });

    /// <summary>The handle of an enum.</summary>
    public EnumColumn<TEnum> Enum<TEnum>(int field)
        where TEnum : struct, Enum
    {
        var name = Read(field);
        return new(name with
        {
            Value = name.Use(ColumnType.Text) switch
            {
                ColumnRef column => HandleRun.NoteRead(new EnumOrdinal(column)),
                Literal { Value: string text } => Literal.Of(EnumNames.IndexOf(ColumnAt(field).Field.AllowedValues!, text)),
                _ => Literal.Of((long?)null),
            },
        });
    }

    /// <summary>The scope of a nested object.</summary>
    public ColumnScope Nested(int field)
    {
        _ = _columns is null ? null : Reference(field);
        return new(this, _first + field + 1);
    }

    /// <summary>The handle of an array, given how to make the handles, the view and the value of an element.</summary>
    public ListColumn<TItem, TColumns, TRow> List<TItem, TColumns, TRow>(
        int field, Func<ColumnScope, TColumns> columns, Func<RowCursor, TRow> row, Func<TRow, TItem> item) => new(
        _columns is null ? null : Reference(field),
        _columns is null ? _row.List(_first + field, static element => element) : null,
        new RowForms<TItem, TColumns, TRow>(columns, row, item));

    /// <summary>A column in an expression that is neither one of this scope's nor one of their elements.</summary>
    internal ColumnRef? FindForeign(Expr value, TableSchema? elements = null)
    {
        if (value is ColumnRef reference)
        {
            int index = reference.Column.Index;
            bool isOwn = (index < _columns!.Length && ReferenceEquals(_columns[index], reference))
                || elements?.Contains(reference.Column) == true;
            return isOwn ? null : reference;
        }

        foreach (var operand in value.Operands)
        {
            bool isInside = value is AnyElement any && ReferenceEquals(operand, any.Condition);
            if (FindForeign(operand, isInside ? ((AnyElement)value).List.Column.Elements : elements) is { } foreign)
            {
                return foreign;
            }
        }

        return null;
    }

    private ColumnInfo ColumnAt(int field) => _columns?[_first + field].Column ?? _row.Reader.Schema[_first + field];

    private Operand Read(int field)
    {
        var column = ColumnAt(field);
        return new(
            _columns is null ? Constants.At(_row.Reader.Find(column.Index)!, _row.Row, column.Type) : Reference(field),
            IsRequired: column.Field is { IsRequired: true, AllowsNull: false });
    }

    // Reading a field is the use of the object that holds it.
    private ColumnRef Reference(int field)
    {
        _ = _first == 0 ? null : HandleRun.NoteUse(_columns![_first - 1]);
        return HandleRun.NoteRead(_columns![_first + field]);
    }
}
