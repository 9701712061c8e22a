using JsonEngine.Columns;

namespace JsonEngine.Arrow;

/// <summary>Both formats give a list one element field. Ours has the fields of its elements, or one with no name.</summary>
internal static class ListFields
{
    public static Field Of(string name, Field element) =>
        new(name, ColumnType.List) { Children = element.Type == ColumnType.Object ? element.Children : [element with { Name = "" }] };

    /// <summary>The columns that lie directly within an object or, given none, at the top.</summary>
    public static IEnumerable<ColumnInfo> ChildrenOf(this TableSchema schema, ColumnInfo? parent) =>
        (parent is null ? schema.Columns : schema.WithDescendants(parent)).Where(column => column.Parent == parent);
}
