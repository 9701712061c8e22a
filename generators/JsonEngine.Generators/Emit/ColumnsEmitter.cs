using JsonEngine.Generators.Model;
using JsonEngine.Generators.Modeling;

namespace JsonEngine.Generators.Emit;

// public readonly partial struct ToolCallColumns
// {
//     public TextColumn Name => _scope.Text(0);
//     internal static Field[] GetFields() => [new("name", ColumnType.Text) { IsRequired = true }];
// }
internal static class ColumnsEmitter
{
    public static void Emit(CodeWriter code, ViewModel view)
    {
        string name = $"{view.Type.Name}Columns";
        code.Summary($"The columns of {view.Type.Name}, from which a query's conditions and aggregates are built.");
        using (code.Block($"public readonly partial struct {name} : Runtime::IObjectColumns"))
        {
            code.Line("private readonly Runtime::ColumnScope _scope;");
            code.Member($"internal {name}(Runtime::ColumnScope scope) => _scope = scope;");
            foreach (var column in view.Columns)
            {
                code.Summary(column.Property.Description);
                code.Line($"public {HandleType(column)} {column.Property.Name} => {Handle(column)};");
            }

            code.Member("Runtime::ColumnScope Runtime::IObjectColumns.Scope => _scope;");
            code.Gap();
            using (code.Block("internal static Runtime::Field[] GetFields() =>", "[", "];"))
            {
                foreach (var column in view.Columns)
                {
                    code.Line($"{Field(column)},");
                }
            }
        }
    }

    /// <summary>The name that a scalar's <c>ColumnType</c> and its getters share.</summary>
    public static string StorageOf(ValueModel value) => value.Kind switch
    {
        ValueKind.Boolean or ValueKind.Integer or ValueKind.Number => value.Kind.ToString(),
        ValueKind.DateTime or ValueKind.UnixTime or ValueKind.Date => "Time",
        _ => "Text",
    };

    private static string HandleType(ColumnModel column) => column switch
    {
        { IsJson: true } => "Engine::TextColumn",
        { Property.Value.Kind: ValueKind.List } => $"Engine::ListColumn<{ListArguments(column)}>",
        { View: { } view } => $"{view}Columns",
        _ => ScalarType(column.Property.Value),
    };

    private static string ScalarType(ValueModel value) => value.Kind switch
    {
        ValueKind.Boolean => "Engine::Condition",
        ValueKind.Enum => $"Engine::EnumColumn<{value.Name}>",
        _ => $"Engine::{StorageOf(value)}Column",
    };

    private static string ListArguments(ColumnModel column)
    {
        var element = column.Property.Value.Element!;
        string item = TypeSyntax.Of(element);
        return column.View is { } view ? $"{item}, {view}Columns, {view}Row" : $"{item}, {ScalarType(element)}, {item}";
    }

    private static string Handle(ColumnModel column) => column switch
    {
        { IsJson: true } => $"_scope.Text({column.Index})",
        { Property.Value.Element: not null, View: not null } =>
            $"_scope.List<{ListArguments(column)}>({column.Index}, "
            + "static item => new(item), static item => new(item), static row => row.ToRecord())",
        { Property.Value.Element: { } element } =>
            $"_scope.List<{ListArguments(column)}>({column.Index}, static item => {Scalar(element, "item", 0)}, "
            + $"static item => {RowEmitter.Scalar(element, "item", 0)}, static value => value)",
        { View: not null } => $"new(_scope.Nested({column.Index}))",
        _ => Scalar(column.Property.Value, "_scope", column.Index),
    };

    private static string Scalar(ValueModel value, string scope, int index) =>
        value.Kind == ValueKind.Enum ? $"{scope}.Enum<{value.Name}>({index})" : $"{scope}.{StorageOf(value)}({index})";

    private static string Field(ColumnModel column)
    {
        var (key, _, _, value) = column.Property;
        bool isRequired = column.Property.IsRequired;
        string? children = column.View is null ? null : $"{column.View}Columns.GetFields()";
        return column switch
        {
            { IsJson: true } => Field(key, "Json", isRequired, value.AllowsNull || value.Kind is ValueKind.Json or ValueKind.Payload, null),
            { Property.Value.Element: { } element } =>
                Field(
                    key, "List", isRequired, value.AllowsNull,
                    $"Children = {children ?? $"[{ScalarField("", element, isRequired: true)}]"}"),
            { View: not null } => Field(key, "Object", isRequired, value.AllowsNull, $"Children = {children}"),
            _ => ScalarField(key, value, isRequired),
        };
    }

    private static string ScalarField(string key, ValueModel value, bool isRequired)
    {
        string? format = value.Kind switch
        {
            ValueKind.UnixTime => "IsUnixTime = true",
            ValueKind.Date => "IsDate = true",
            ValueKind.Enum => $"AllowedValues = {EnumEmitter.Values(value)}",
            _ => null,
        };
        return Field(key, StorageOf(value), isRequired, value.AllowsNull, format);
    }

    private static string Field(string key, string type, bool isRequired, bool allowsNull, string? more)
    {
        string?[] wanted = [isRequired ? "IsRequired = true" : null, allowsNull ? "AllowsNull = true" : null, more];
        string settings = string.Join(", ", wanted.OfType<string>());
        return $"new({Literals.Of(key)}, Engine::ColumnType.{type}){(settings.Length == 0 ? "" : $" {{ {settings} }}")}";
    }
}
