using JsonEngine.CompilerServices;
using JsonEngine.Querying.Functions;

namespace JsonEngine.Querying.Plan;

internal static class Fields
{
    /// <summary>The field of a result that holds an expression's values.</summary>
    public static Field For(Expr value, string name) => value switch
    {
        { Type: ColumnType.Object } => new Field(name, ColumnType.Json),
        ColumnRef reference => reference.Column.Field with { Name = name, IsRequired = false, IsUnixTime = false },
        Element element => For(element.Value, name),
        EitherList either => For(either.Lists[0], name),
        _ => new Field(name, value.Type),
    };
}
