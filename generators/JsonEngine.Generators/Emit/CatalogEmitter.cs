using JsonEngine.Generators.Model;

namespace JsonEngine.Generators.Emit;

// internal static partial class EventSchemas
// {
//     public static IReadOnlyList<EventSchema> All => [Of<ToolCall>()];
//     public static EventSchema? Find(string name) ...
// }
internal static class CatalogEmitter
{
    public static void Emit(CatalogModel catalog, string @namespace, Action<string, string> addSource)
    {
        if (catalog.Contexts.Count == 0)
        {
            return;
        }

        var code = new CodeWriter();
        code.Summary("The schemas of this assembly's events.");
        using (code.Block("internal static partial class EventSchemas"))
        {
            code.Summary("All of them.");
            using (code.Block("public static Generic::IReadOnlyList<Engine::EventSchema> All =>", "[", "];"))
            {
                foreach (string type in catalog.Events)
                {
                    code.Line($"Of<{type}>(),");
                }
            }

            code.Summary("The schema with this name, or null.");
            code.Line("public static Engine::EventSchema? Find(string name) =>");
            code.Line("    Sys::Linq.Enumerable.FirstOrDefault(All, schema => schema.Name == name);");
            code.Summary("The schema of an event.");
            code.Line("public static Engine::EventSchema Of<TEvent>() where TEvent : Engine::IEvent<TEvent> => TEvent.Schema;");

            code.Gap();
            code.Line("#pragma warning disable CA2255 // Only this lets a generated record be read as a payload with no reflection.");
            code.Line("[Sys::Runtime.CompilerServices.ModuleInitializer]");
            using (code.Block("internal static void RegisterContexts()"))
            {
                foreach (string context in catalog.Contexts)
                {
                    code.Line($"Runtime::GeneratedTypes.Register(static () => {context}.Default);");
                }
            }
        }

        addSource("EventSchemas.g.cs", code.ToFile(@namespace));
    }
}
