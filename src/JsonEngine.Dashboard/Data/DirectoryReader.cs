using JsonEngine.Columns;
using JsonEngine.CompilerServices;
using JsonEngine.Tracing;

namespace JsonEngine.Dashboard.Data;

/// <summary>The directory as one request reads it: on few threads, until the request ends, and past any bad line.</summary>
internal sealed class DirectoryReader(DataDirectory directory, int maxThreads, CancellationToken cancellation)
{
    private readonly List<StoreData> _opened = [];
    private readonly List<string> _warnings = [];

    public Calls Calls => field ??= Open<EngineExecutionStore>().WithMaxThreads(maxThreads);

    public Spans Spans => field ??= Open<TraceSpanStore>().WithMaxThreads(maxThreads);

    public ScoreBook Scores => field ??= new(Open<CallScoreStore>().WithMaxThreads(maxThreads));

    /// <summary>What the figures lack, or had to interpret.</summary>
    public IReadOnlyList<string> Warnings =>
    [
        .. _opened.Select(data => data.Report)
            .SelectMany(report => report.Messages.Except(report.Notes))
            .Union(_warnings)
            .Select(directory.WithoutPath),
    ];

    public void Warn(string warning) => _warnings.Add(warning);

    public TStore Open<TStore>()
        where TStore : IEventStore<TStore> => TStore.Create(Open(directory.FileNameOf(TStore.Definition.Schema), TStore.Definition.Schema));

    public StoreData Open(string fileName, TableSchema? schema)
    {
        var options = new ReadOptions { SkipBadLines = true, MaxThreads = maxThreads, Cancellation = cancellation };
        _opened.Add(StoreData.Scan(directory.InputOf(fileName, schema), schema, options));
        return _opened[^1];
    }

    public TextQuery QueryOf(StoreData data) => data.Query().With(data.Settings with { MaxThreads = maxThreads });
}
