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
                    code.Line($"{Field(view, column)},");
                }
            }
        }
    }

    /// <summary>The name that a scalar's <c>ColumnType</c> and its getters share.</summary>
    public static string StorageOf(ValueModel value) => value.Kind switch
    {
        ValueKind.Boolean or ValueKind.Integer or ValueKind.Number => value.Kind.ToString(),
        ValueKind.IntegerEnum => "Integer",
        ValueKind.DateTime or ValueKind.UnixTime or ValueKind.Date => "Time",
        _ => "Text",
    };

    private static string HandleType(ColumnModel column) => column switch
    {
        { Property.Value.Kind: ValueKind.Decimal } => "Engine::NumberColumn",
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
        { Property.Value.Kind: ValueKind.Decimal } => $"Runtime::DecimalColumns.Of(_scope.Text({column.Index}))",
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

    private static string Field(ViewModel view, ColumnModel column)
    {
        var (key, _, _, value) = column.Property;
        string? children = column.View is null ? null : $"{column.View}Columns.GetFields()";
        string?[] common =
        [
            column.Property.IsRequired ? "IsRequired = true" : null,
            value.AllowsNull || value.Kind is ValueKind.Json or ValueKind.Payload ? "AllowsNull = true" : null,
            column.Property.IsOnlyExpected || column.Property.IsOfSomeCases ? "IsOnlyExpected = true" : null,
            column.Property.IsOfSomeCases && view.Type is UnionModel ? $"Object{ReadsAs($"reader.Read<{view.Type.Reference}>()")}" : null,
        ];
        if (view.Type is UnionModel union && union.Key == key && !union.Cases.Any(@case => @case.TakesAnyTag) && !column.IsJson)
        {
            return Field(key, "Text", [.. common, ReadsAs($"reader.ReadChoice({string.Join(", ", union.Tags.Select(Literals.Of))})")]);
        }

        return column switch
        {
            { IsJson: true } => Field(key, "Json", [.. common, JsonCheck(view, column)]),
            { Property.Value.Element: { } element } =>
                Field(key, "List", [.. common, $"Children = {children ?? $"[{ItemField(element)}]"}"]),
            { View: not null } => Field(key, "Object", [.. common, $"Children = {children}"]),
            _ => Field(key, StorageOf(value), [.. common, FormatOf(value)]),
        };
    }

    private static string ItemField(ValueModel item) =>
        Field("", StorageOf(item), ["IsRequired = true", item.AllowsNull ? "AllowsNull = true" : null, FormatOf(item)]);

    private static string? FormatOf(ValueModel value) => value.Kind switch
    {
        ValueKind.UnixTime => "IsUnixTime = true",
        ValueKind.Date => "IsDate = true",
        ValueKind.Enum => $"AllowedValues = {EnumEmitter.Values(value)}",
        ValueKind.IntegerEnum => ReadsAs($"reader.ReadListed({EnumEmitter.Values(value)})"),
        ValueKind.Guid or ValueKind.Uri => $"Check = Runtime::ValueChecks.{value.Kind}",
        _ => null,
    };

    /// <summary>JSON is parsed when a row is read. What would fail then makes the line bad when it is loaded.</summary>
    private static string? JsonCheck(ViewModel view, ColumnModel column)
    {
        var values = view.Cases.Count == 0
            ? [column.Property.Value]
            : view.Cases.SelectMany(@case => @case.Columns).Where(own => own.Index == column.Index).Select(own => own.Property.Value)
                .ToList();
        return values.Exists(value => value.Kind is ValueKind.Json or ValueKind.Payload)
            ? null
            : $"Check = Runtime::ValueChecks.ReadsAs({string.Join(", ", values.Select(ReaderEmitter.Lambda).Distinct())})";
    }

    private static string ReadsAs(string read) =>
        $"Check = Runtime::ValueChecks.ReadsAs(static (ref Runtime::EventReader reader) => {read})";

    private static string Field(string key, string type, string?[] wanted)
    {
        string settings = string.Join(", ", wanted.OfType<string>());
        return $"new({Literals.Of(key)}, Engine::ColumnType.{type}){(settings.Length == 0 ? "" : $" {{ {settings} }}")}";
    }
}
