using JsonEngine.Generators.Model;
using JsonEngine.Generators.Modeling;

namespace JsonEngine.Generators.Emit;

// public sealed partial class ToolCallStore : EventStore<ToolCallStore, ToolCall, ToolCallColumns, ToolCallRow>
internal static class StoreEmitter
{
    public static void Emit(CodeWriter code, EventModel @event)
    {
        var type = @event.Type;
        string store = $"{type.QualifiedName}Store";
        string arguments = $"{type.Reference}, {type.QualifiedName}Columns, {type.QualifiedName}Row";
        string contract = $"Runtime::IEventStore<{store}>";
        code.Summary($"Events of the {@event.SchemaName} schema, held as columns and queried with LINQ.");
        using (code.Block($"public sealed partial class {type.Name}Store : Engine::EventStore<{store}, {arguments}>, {contract}"))
        {
            code.Line($"private static readonly Runtime::StoreDefinition<{arguments}> Definition = new(");
            code.Line($"    {Literals.Of(@event.SchemaName)},");
            code.Line($"    {type.QualifiedName}Columns.GetFields(),");
            code.Line("    static scope => new(scope),");
            code.Line("    static row => new(row),");
            code.Line($"    static row => row.ToRecord()){(type is UnionModel ? ";" : "")}");
            if (type is not UnionModel)
            {
                code.Line($"{{ Refill = static (row, record) => {type.QualifiedName}Row.{RefillEmitter.Method}(row, record) }};");
            }

            code.Member($"private {type.Name}Store(Runtime::StoreData data) : base(data, Definition) {{ }}");
            code.Member($"static Runtime::StoreDefinition {contract}.Definition => Definition;");
            code.Member($"static {store} {contract}.Create(Runtime::StoreData data) => new(data);");
        }
    }
}
