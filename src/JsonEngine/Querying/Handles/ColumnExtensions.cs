using JsonEngine.CompilerServices;
using JsonEngine.Querying.Plan;

namespace JsonEngine;

/// <summary>Lets a query say <c>models.Contains(e.Model)</c>, <c>e.Tags.Contains("eu")</c> and <c>e.Metrics != null</c>.</summary>
public static class ColumnExtensions
{
    /// <summary>Whether a row's text is one of these, compared ordinally.</summary>
    public static Condition Contains(this IEnumerable<string?> values, TextColumn column) => In(column.Expr, values.Select(Literal.Of));

    /// <summary>Whether a row's number is one of these.</summary>
    public static Condition Contains(this IEnumerable<int> values, NumberColumn column) => In(column.Expr, values.Select(value => Literal.Of(value)));

    /// <summary>Whether a row's number is one of these.</summary>
    public static Condition Contains(this IEnumerable<long> values, NumberColumn column) => In(column.Expr, values.Select(value => Literal.Of(value)));

    /// <summary>Whether a row's number is one of these.</summary>
    public static Condition Contains(this IEnumerable<long?> values, NumberColumn column) => In(column.Expr, values.Select(Literal.Of));

    /// <summary>Whether a row's number is one of these.</summary>
    public static Condition Contains(this IEnumerable<double> values, NumberColumn column) => In(column.Expr, values.Select(value => Literal.Of(value)));

    /// <summary>Whether a row's number is one of these.</summary>
    public static Condition Contains(this IEnumerable<double?> values, NumberColumn column) => In(column.Expr, values.Select(Literal.Of));

    /// <summary>Whether a row's enum value is one of these.</summary>
    public static Condition Contains<TEnum>(this IEnumerable<TEnum> values, EnumColumn<TEnum> column)
        where TEnum : struct, Enum => In(column.Expr, values.Select(value => (Literal)((EnumColumn<TEnum>)value).Expr));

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
