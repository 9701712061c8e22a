using JsonEngine.CompilerServices;
using JsonEngine.Querying.Handles;
using JsonEngine.Querying.Plan;

namespace JsonEngine;

/// <summary>Lets a query say <c>models.Contains(e.Model)</c>, <c>e.Tags.Contains("eu")</c> and <c>e.Metrics != null</c>.</summary>
public static class ColumnExtensions
{
    // These are generic so that a plain value, which converts to a handle, never picks them over Enumerable.Contains.

    /// <summary>Whether a row's text is one of these, compared ordinally unless the collection has a comparer.</summary>
    public static Condition Contains<TColumn>(this IEnumerable<string?> values, TColumn column)
        where TColumn : IColumn<string> => Membership.Of(values, column.ToExpr(), Literal.Of, static value => (true, (string)value));

    /// <summary>Whether a row's number is one of these.</summary>
    public static Condition Contains<TColumn>(this IEnumerable<int> values, TColumn column)
        where TColumn : IColumn<double> => Membership.Of(
        values, column.ToExpr(), static item => Literal.Of(item),
        static value => Whole(value) is { } whole && whole == (int)whole ? (true, (int)whole) : default);

    /// <summary>Whether a row's number is one of these.</summary>
    public static Condition Contains<TColumn>(this IEnumerable<long> values, TColumn column)
        where TColumn : IColumn<double> => Membership.Of(
        values, column.ToExpr(), static item => Literal.Of(item), static value => Whole(value) is { } whole ? (true, whole) : default);

    /// <summary>Whether a row's number is one of these.</summary>
    public static Condition Contains<TColumn>(this IEnumerable<long?> values, TColumn column)
        where TColumn : IColumn<double> => Membership.Of(
        values, column.ToExpr(), static item => Literal.Of(item), static value => (Whole(value) is not null, Whole(value)));

    /// <summary>Whether a row's number is one of these.</summary>
    public static Condition Contains<TColumn>(this IEnumerable<double> values, TColumn column)
        where TColumn : IColumn<double> => Membership.Of(
        values, column.ToExpr(), static item => Literal.Of(item), static value => (true, Number(value)));

    /// <summary>Whether a row's number is one of these.</summary>
    public static Condition Contains<TColumn>(this IEnumerable<double?> values, TColumn column)
        where TColumn : IColumn<double> => Membership.Of(
        values, column.ToExpr(), static item => Literal.Of(item), static value => (true, (double?)Number(value)));

    /// <summary>Whether a row's enum value is one of these.</summary>
    public static Condition Contains<TEnum, TColumn>(this IEnumerable<TEnum> values, TColumn column)
        where TEnum : struct, Enum
        where TColumn : IColumn<TEnum> => new(Exprs.In(column.ToExpr(), values.Select(value => (Literal)((EnumColumn<TEnum>)value).Expr)));

    /// <summary>Whether a row's array holds a value.</summary>
    public static Condition Contains<TItem, TColumn, TRow>(this ListColumn<TItem, TColumn, TRow> list, TColumn value)
        where TColumn : IColumn
    {
        // The value counts as used even if there is no element.
        _ = value.ToExpr();
        return list.Any(item => Operand.Compare(ComparisonKind.Equal, item.Operand, value.Operand));
    }

    private static long? Whole(object value) => value is double number ? double.IsInteger(number) ? (long)number : null : (long)value;

    private static double Number(object value) => value is long whole ? whole : (double)value;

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
