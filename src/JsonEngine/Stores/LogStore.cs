using JsonEngine.Columns;
using JsonEngine.CompilerServices;
using JsonEngine.Input;
using JsonEngine.Loading;
using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Text;
using JsonEngine.Stores;

namespace JsonEngine;

/// <summary>
/// Any JSONL, with no schema: the columns are inferred from all rows. <c>FromJsonl</c> loads them into memory;
/// <c>ScanJsonl</c> reads the files for each query, in memory that does not grow with them.
/// A store never changes and may be queried from many threads.
/// </summary>
public sealed class LogStore
{
    private readonly TextSettings _text;

    internal LogStore(StoreData data, TextSettings? text = null) => (Data, _text) = (data, text ?? TextSettings.Default);

    /// <summary>The number of rows. Unless they are loaded, this counts them.</summary>
    public long RowCount => Data.RowCount;

    /// <summary>The columns, with nested ones by their path. For a scan, finding them costs a pass over the files.</summary>
    public IReadOnlyList<ResultColumn> Columns =>
        [.. All().Schema.Columns.Select(column => new ResultColumn(column.Path, column.Type))];

    /// <summary>What reading skipped or noticed: while loading or, for a scan, in its latest pass.</summary>
    public ReadReport Report => Data.Report;

    internal StoreData Data { get; }

    /// <summary>Loads a file, a glob or a directory.</summary>
    /// <exception cref="FileNotFoundException">The path does not exist, or the glob matches nothing.</exception>
    /// <exception cref="InputException">The input is not JSON.</exception>
    /// <exception cref="BadLineException">A line is malformed, and the options do not say to skip it.</exception>
    public static LogStore FromJsonl(string path, ReadOptions? options = null) => FromJsonl([path], options);

    /// <summary>Loads several files, globs or directories, in order.</summary>
    public static LogStore FromJsonl(IEnumerable<string> paths, ReadOptions? options = null) =>
        new(StoreData.Load(InputSet.FromPaths(paths), null, options), SettingsFor(options));

    /// <summary>Loads a stream to its end, and leaves it open.</summary>
    public static LogStore FromJsonl(Stream stream, ReadOptions? options = null) =>
        new(StoreData.Load(InputSet.FromStream(stream, "stream"), null, options), SettingsFor(options));

    /// <summary>Loads a stream to its end with asynchronous reads only, as a web request's body needs, and leaves it open.</summary>
    public static Task<LogStore> FromJsonlAsync(
        Stream stream, ReadOptions? options = null, CancellationToken cancellationToken = default) =>
        AsyncStreams.Load(stream, options, FromJsonl, cancellationToken);

    /// <summary>Opens a file, a glob or a directory, to be read by each query.</summary>
    public static LogStore ScanJsonl(string path, ReadOptions? options = null) => ScanJsonl([path], options);

    /// <summary>Opens several files, globs or directories, to be read by each query.</summary>
    public static LogStore ScanJsonl(IEnumerable<string> paths, ReadOptions? options = null) =>
        Scan(InputSet.FromPaths(paths), null, options);

    /// <summary>Opens a stream to be read by each query. One that cannot seek is kept in a temporary file.</summary>
    public static LogStore ScanJsonl(Stream stream, ReadOptions? options = null) =>
        Scan(InputSet.FromStream(stream, "stream"), null, options);

    /// <summary>Opens rows that are kept elsewhere, such as in a Parquet file or on ClickHouse.</summary>
    public static LogStore From(DataSource source) => new(source.Open(null));

    /// <summary>A store that also has what was appended to the files since. This store stays as it is.</summary>
    public LogStore Refresh() => new(Data.Refresh(), _text);

    /// <summary>Starts a query.</summary>
    public TextQuery Query() => new(Data.Query().Plan with { Text = _text });

    /// <summary>The number of rows, and the range and cardinality of each column.</summary>
    public StoreStatistics BasicStats() => StoreStatistics.Of(All());

    internal static LogStore Scan(InputSet input, TableSchema? schema, ReadOptions? options)
    {
        return new(StoreData.Scan(input, schema, options), SettingsFor(options) with { Reopen = Reopen });

        QueryEngine Reopen(KeptText kept, IReadOnlySet<string>? onlyKeys)
        {
            var other = (options ?? ReadOptions.Default) with { KeptText = kept, OnlyKeys = onlyKeys };
            var rows = new WarningSource(new FileSource(input, schema, other), other);
            return new LocalEngine(kept == KeptText.None ? rows : new LineSource(rows));
        }
    }

    private static TextSettings SettingsFor(ReadOptions? options) =>
        new() { Reading = options ?? ReadOptions.Default, OnWarning = options?.OnWarning };

    private BoundQuery All() => Query().Plan.Bind(Data.Engine, flatten: false);
}
