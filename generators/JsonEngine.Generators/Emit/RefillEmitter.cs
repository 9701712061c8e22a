using JsonEngine.Generators.Model;

namespace JsonEngine.Generators.Emit;

// internal static ToolCall __Refill(RowCursor _row, ToolCall? record)
// {
//     ulong read0 = _row.ReadFields(0);
//     if ((read0 & 1UL << 0) != 0) __Setters.Set0(record, _row.Text(0)!);
//     return record;
// }
/// <summary>Lets a query show a pure lambda one record again and again, with the values of another row each time.</summary>
internal static class RefillEmitter
{
    /// <summary>No property of a schema gets a name like this.</summary>
    public const string Method = "__Refill";

    private const string Services = "global::System.Runtime.CompilerServices";

    public static void Emit(CodeWriter code, ViewModel view)
    {
        var type = view.Type;
        code.Gap();
        using (code.Block($"internal static {type.Reference} {Method}(Runtime::RowCursor _row, {type.Reference}? record)"))
        {
            code.Guarded("if (record is null)", $"return new {type.Name}Row(_row).ToRecord();");
            code.Gap();
            string setters = $"__Setters{type.Arguments(_ => "Json::JsonElement")}";
            foreach (var word in view.Columns.GroupBy(column => column.Index / 64 * 64))
            {
                code.Line($"ulong read{word.Key} = _row.ReadFields({word.Key});");
                foreach (var column in word)
                {
                    string isRead = $"(read{word.Key} & 1UL << {column.Index % 64}) != 0";
                    code.Line($"if ({isRead}) {setters}.Set{column.Index}(record, {ValueOf(column)});");
                }
            }

            code.Member("return record;");
        }

        code.Gap();
        using (code.Block($"private static class __Setters{type.Arguments(parameter => parameter)}"))
        {
            foreach (var (property, index) in view.Columns)
            {
                string setter = $"set_{property.Name.TrimStart('@')}";
                code.Line($"[{Services}.UnsafeAccessor({Services}.UnsafeAccessorKind.Method, Name = \"{setter}\")]");
                code.Line($"public static extern void Set{index}({type.Self} record, {TypeSyntax.Of(property)} value);");
            }
        }
    }

    private static string ValueOf(ColumnModel column)
    {
        if (!RowEmitter.IsNested(column))
        {
            return RowEmitter.Get(column);
        }

        string nested = $"{column.View}Row.{Method}(_row.Nested({column.Index}), record.{column.Property.Name})";
        return column.Property.IsNullable ? $"_row.Has({column.Index}) ? {nested} : null" : nested;
    }
}
