using System.ComponentModel;
using JsonEngine.CompilerServices;
using JsonEngine.Querying.Handles;
using JsonEngine.Querying.Plan;

namespace JsonEngine;

/// <summary>An array of each row, inside a query. A missing array has no elements.</summary>
/// <typeparam name="TItem">An element.</typeparam>
/// <typeparam name="TColumns">The handle, or handles, of an element.</typeparam>
/// <typeparam name="TRow">The view of an element that key selectors and projections take.</typeparam>
public readonly struct ListColumn<TItem, TColumns, TRow>
{
    // The column or, in a lambda that is called for one row, that row's elements.
    private readonly ColumnRef? _list;
    private readonly IReadOnlyList<RowCursor>? _elements;

    internal ListColumn(ColumnRef? list, IReadOnlyList<RowCursor>? elements, RowForms<TItem, TColumns, TRow> forms) =>
        (_list, _elements, Forms) = (list, elements, forms);

    /// <summary>The number of elements; missing where the array is.</summary>
    public IntegerColumn Count => new(new Operand(_list is null ? Literal.Of(_elements?.Count) : new Length(List), IsRequired: true));

    internal ColumnRef List => (ColumnRef)HandleRun.NoteUse(_list!);

    internal RowForms<TItem, TColumns, TRow> Forms { get; }

    /// <summary>Whether the array is missing.</summary>
    public static Condition operator ==(ListColumn<TItem, TColumns, TRow> list, NullLiteral? none) =>
        list._list is null ? list._elements is null : new Condition(new IsNull(list.List));

    /// <summary>Whether the array is present.</summary>
    public static Condition operator !=(ListColumn<TItem, TColumns, TRow> list, NullLiteral? none) => !(list == none);

    /// <summary>Whether the array has an element.</summary>
    public Condition Any() => Count > 0;

    /// <summary>Whether some element meets a condition.</summary>
    public Condition Any(Func<TColumns, Condition> condition)
    {
        var handlesOf = Forms.Columns;
        return _list is null
            ? _elements?.Any(element => Constants.Fold(condition(handlesOf(new ColumnScope(element))).Expr).Value is 1L) == true
            : new Condition(new AnyElement(List, HandleRun.OverElements(condition, handlesOf(new ColumnScope(_list.Column.Elements!)))));
    }

    /// <summary>Whether no element fails a condition.</summary>
    public Condition All(Func<TColumns, Condition> condition) => !Any(item => !condition(item));

    /// <inheritdoc cref="Handle.Misuse"/>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public override bool Equals(object? obj) => throw Handle.Misuse(_list);

    /// <inheritdoc cref="Handle.Misuse"/>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public override int GetHashCode() => throw Handle.Misuse(_list);

    /// <inheritdoc cref="Handle.Misuse"/>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public override string ToString() => throw Handle.Misuse(_list);
}
