using JsonEngine.CompilerServices;
using JsonEngine.Input;

namespace JsonEngine;

/// <summary>
/// Any JSONL, with no schema: the columns are inferred from all rows. <c>FromJsonl</c> loads them into memory;
/// <c>ScanJsonl</c> reads the files for each query, in memory that does not grow with them.
/// A store never changes and may be queried from many threads.
/// </summary>
public sealed class LogStore
{
    internal LogStore(StoreData data) => Data = data;

    /// <summary>The number of rows. Unless they are loaded, this counts them.</summary>
    public long RowCount => Data.RowCount;

    /// <summary>The columns, with nested ones by their path. For a scan, finding them costs a pass over the files.</summary>
    public IReadOnlyList<ResultColumn> Columns =>
        [.. Data.Engine.Schema.Columns.Select(column => new ResultColumn(column.Path, column.Type))];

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
        new(StoreData.Load(InputSet.FromPaths(paths), null, options));

    /// <summary>Loads a stream to its end, and leaves it open.</summary>
    public static LogStore FromJsonl(Stream stream, ReadOptions? options = null) =>
        new(StoreData.Load(InputSet.FromStream(stream, "stream"), null, options));

    /// <summary>Opens a file, a glob or a directory, to be read by each query.</summary>
    public static LogStore ScanJsonl(string path, ReadOptions? options = null) => ScanJsonl([path], options);

    /// <summary>Opens several files, globs or directories, to be read by each query.</summary>
    public static LogStore ScanJsonl(IEnumerable<string> paths, ReadOptions? options = null) =>
        new(StoreData.Scan(InputSet.FromPaths(paths), null, options));

    /// <summary>Opens a stream to be read by each query. One that cannot seek is kept in a temporary file.</summary>
    public static LogStore ScanJsonl(Stream stream, ReadOptions? options = null) =>
        new(StoreData.Scan(InputSet.FromStream(stream, "stream"), null, options));

    /// <summary>Opens rows that are kept elsewhere, such as in a Parquet file or on ClickHouse.</summary>
    public static LogStore From(DataSource source) => new(source.Open(null));

    /// <summary>A store that also has what was appended to the files since. This store stays as it is.</summary>
    public LogStore Refresh() => new(Data.Refresh());

    /// <summary>Starts a query.</summary>
    public TextQuery Query() => Data.Query();

    /// <summary>The number of rows, and the range and cardinality of each column.</summary>
    public StoreStatistics BasicStats() => StoreStatistics.Of(Data.All());
}
