using JsonEngine.Columns;
using JsonEngine.Input;

namespace JsonEngine.Loading;

/// <summary>Input that was read into memory. Immutable.</summary>
internal sealed class LoadedTable(InputSet input, ReadPlan plan, IReadOnlyList<FileState> files, ReadReport report, ReadOptions options)
{
    public Table Table { get; } = new(plan.Schema, [.. files.SelectMany(file => file.Blocks).SelectMany(block => block.Segments)]);

    public ReadReport Report => report;

    /// <summary>What loading the same input now would give. It parses only what was appended, and shares the other segments.</summary>
    public LoadedTable Refresh()
    {
        // The token belonged to the call that loaded, which is over.
        var refreshed = TableLoader.Load(input, plan, files, options with { Cancellation = default });
        refreshed.Report.Publish(options, earlier: report);
        return refreshed;
    }
}
