using JsonEngine.CompilerServices;
using JsonEngine.Querying.Plan;

namespace JsonEngine;

/// <summary>Lets a query say <c>models.Contains(e.Model)</c>, <c>e.Tags.Contains("eu")</c> and <c>e.Metrics != null</c>.</summary>
public static class ColumnExtensions
{
    // These are generic so that a plain value, which converts to a handle, never picks them over Enumerable.Contains.

    /// <summary>Whether a row's text is one of these, compared ordinally.</summary>
    public static Condition Contains<TColumn>(this IEnumerable<string?> values, TColumn column)
        where TColumn : IColumn<string> => In(column.Expr, values.Select(Literal.Of));

    /// <summary>Whether a row's number is one of these.</summary>
    public static Condition Contains<TColumn>(this IEnumerable<int> values, TColumn column)
        where TColumn : IColumn<double> => In(column.Expr, values.Select(value => Literal.Of(value)));

    /// <summary>Whether a row's number is one of these.</summary>
    public static Condition Contains<TColumn>(this IEnumerable<long> values, TColumn column)
        where TColumn : IColumn<double> => In(column.Expr, values.Select(value => Literal.Of(value)));

    /// <summary>Whether a row's number is one of these.</summary>
    public static Condition Contains<TColumn>(this IEnumerable<long?> values, TColumn column)
        where TColumn : IColumn<double> => In(column.Expr, values.Select(Literal.Of));

    /// <summary>Whether a row's number is one of these.</summary>
    public static Condition Contains<TColumn>(this IEnumerable<double> values, TColumn column)
        where TColumn : IColumn<double> => In(column.Expr, values.Select(value => Literal.Of(value)));

    /// <summary>Whether a row's number is one of these.</summary>
    public static Condition Contains<TColumn>(this IEnumerable<double?> values, TColumn column)
        where TColumn : IColumn<double> => In(column.Expr, values.Select(Literal.Of));

    /// <summary>Whether a row's enum value is one of these.</summary>
    public static Condition Contains<TEnum, TColumn>(this IEnumerable<TEnum> values, TColumn column)
        where TEnum : struct, Enum
        where TColumn : IColumn<TEnum> => In(column.Expr, values.Select(value => (Literal)((EnumColumn<TEnum>)value).Expr));

    /// <summary>Whether a row's array holds a value.</summary>
    public static Condition Contains<TItem, TColumn, TRow>(this ListColumn<TItem, TColumn, TRow> list, TColumn value)
        where TColumn : IColumn => list.Any(item => new Condition(Exprs.Equal(item.Expr, value.Expr)));

    private static Condition In(Expr column, IEnumerable<Literal> values) => new(Exprs.In(column, values));

    /// <typeparam name="TColumns">The handles of a nested object.</typeparam>
    extension<TColumns>(TColumns)
        where TColumns : struct, IObjectColumns
    {
        /// <summary>Whether the object is missing.</summary>
        public static Condition operator ==(TColumns columns, NullLiteral? none) => columns.Scope.IsMissing;

        /// <summary>Whether the object is present.</summary>
        public static Condition operator !=(TColumns columns, NullLiteral? none) => !columns.Scope.IsMissing;
    }
}
