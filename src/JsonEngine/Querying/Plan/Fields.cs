using JsonEngine.CompilerServices;

namespace JsonEngine.Querying.Plan;

internal static class Fields
{
    /// <summary>The field of a result that holds an expression's values.</summary>
    public static Field For(Expr value, string name) => value switch
    {
        { Type: ColumnType.Object } => new Field(name, ColumnType.Json),
        ColumnRef reference => reference.Column.Field with { Name = name, IsRequired = false, IsUnixTime = false },
        _ => new Field(name, value.Type),
    };
}
