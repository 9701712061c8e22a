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
    internal ListColumn(ColumnRef list, RowShape<TItem, TColumns, TRow> shape) => (List, Shape) = (list, shape);

    /// <summary>The number of elements; missing where the array is.</summary>
    public IntegerColumn Count => new(new Length(List));

    internal ColumnRef List { get; }

    internal RowShape<TItem, TColumns, TRow> Shape { get; }

    internal TColumns Items => Shape.Columns(new ColumnScope(List.Column.Elements!));

    /// <summary>Whether the array is missing.</summary>
    public static Condition operator ==(ListColumn<TItem, TColumns, TRow> list, NullLiteral? none) => new(new IsNull(list.List));

    /// <summary>Whether the array is present.</summary>
    public static Condition operator !=(ListColumn<TItem, TColumns, TRow> list, NullLiteral? none) => !(list == none);

    /// <summary>Whether the array has an element.</summary>
    public Condition Any() => Count > 0;

    /// <summary>Whether some element meets a condition.</summary>
    public Condition Any(Func<TColumns, Condition> condition) => new(new AnyElement(List, condition(Items).Expr));

    /// <summary>Whether no element fails a condition.</summary>
    public Condition All(Func<TColumns, Condition> condition) => !Any(item => !condition(item));

    /// <inheritdoc cref="Handle.Misuse"/>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public override bool Equals(object? obj) => throw Handle.Misuse(List);

    /// <inheritdoc cref="Handle.Misuse"/>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public override int GetHashCode() => throw Handle.Misuse(List);

    /// <inheritdoc cref="Handle.Misuse"/>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public override string ToString() => throw Handle.Misuse(List);
}
