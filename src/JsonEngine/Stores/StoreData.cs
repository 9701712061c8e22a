using System.ComponentModel;
using JsonEngine.Columns;
using JsonEngine.Input;
using JsonEngine.Loading;
using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Plan;
using JsonEngine.Stores;

namespace JsonEngine.CompilerServices;

/// <summary>The opened rows behind a store, typed or not.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class StoreData
{
    private readonly Func<ReadReport>? _report;
    private readonly Func<StoreData>? _refresh;

    internal StoreData(QueryEngine engine, Func<ReadReport>? report = null, Func<StoreData>? refresh = null) =>
        (Engine, _report, _refresh) = (engine, report, refresh);

    internal QueryEngine Engine { get; }

    internal RunSettings Settings { get; private init; } = RunSettings.Default;

    internal ReadReport Report => _report?.Invoke() ?? ReadReport.Empty;

    internal long RowCount => Engine.Loaded?.RowCount ?? Query().Count();

    internal static StoreData Load(InputSet input, TableSchema? schema, ReadOptions? options)
    {
        Rehearsal.StartOnce(Rehearsal.Query);
        return Of(TableLoader.Load(input, schema, options ?? ReadOptions.Default));
    }

    internal static StoreData Scan(InputSet input, TableSchema? schema, ReadOptions? options)
    {
        Rehearsal.StartOnce(Rehearsal.Scan);
        options ??= ReadOptions.Default;
        var files = new FileSource(input, schema, options);
        return new(new ScanEngine(new WarningSource(files, options)), () => files.Report)
        {
            Settings = RunSettings.Default with { Cancellation = options.Cancellation },
        };
    }

    internal BoundQuery All() => new(Engine, new ScanNode(Engine.Schema), Settings);

    internal TextQuery Query() => new(Engine, Settings);

    /// <summary>Rows that are not held in memory are read anew by every query, and need no refreshing.</summary>
    internal StoreData Refresh() => _refresh?.Invoke() ?? this;

    private static StoreData Of(LoadedTable loaded) => new(new LocalEngine(loaded.Table), () => loaded.Report, () => Of(loaded.Refresh()));
}
