using JsonEngine.Cli.Terminal;
using JsonEngine.Columns;
using JsonEngine.CompilerServices;
using JsonEngine.Tracing;

namespace JsonEngine.Cli;

/// <summary>The columns of the built-in schemas.</summary>
internal static class BuiltInTables
{
    public static TableSchema[] All =>
    [
        Of<EngineExecutionStore>(), Of<ComparisonResultStore>(), Of<TrainingSampleStore>(), Of<LlmLogStore>(), Of<AggregatedStatsStore>(),
        Of<TraceSpanStore>(), Of<CallScoreStore>(),
    ];

    public static TableSchema Of<TStore>()
        where TStore : IEventStore<TStore> => TStore.Definition.Schema;

    public static TableSchema Named(string name) => Array.Find(All, schema => schema.Name == name) ?? throw new UsageException(
        $"--schema takes one of {string.Join(", ", All.Select(schema => schema.Name))}, not '{name}'. "
        + "A schema of your own is used from C#.");
}
