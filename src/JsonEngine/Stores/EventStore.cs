using System.Text.Json.Serialization.Metadata;
using JsonEngine.CompilerServices;
using JsonEngine.Input;
using JsonEngine.Querying.Execution;

namespace JsonEngine;

/// <summary>
/// The events of one schema, ready to be queried. <c>FromJsonl</c> loads them into memory, for many quick questions.
/// <c>ScanJsonl</c> reads only the columns that each query uses, straight from the files, in memory that does not grow with them.
/// A store never changes and may be queried from many threads.
/// </summary>
/// <typeparam name="TSelf">The generated store type.</typeparam>
/// <typeparam name="TRecord">The generated record.</typeparam>
/// <typeparam name="TColumns">The generated column handles.</typeparam>
/// <typeparam name="TRow">The generated row view.</typeparam>
public abstract class EventStore<TSelf, TRecord, TColumns, TRow> : Query<TRecord, TColumns, TRow>
    where TSelf : EventStore<TSelf, TRecord, TColumns, TRow>, IEventStore<TSelf>
{
    /// <summary>For generated code.</summary>
    protected EventStore(StoreData data, StoreDefinition<TRecord, TColumns, TRow> definition)
        : base(data.All(), definition.Forms) => Data = data;

    /// <summary>The number of events. Unless they are loaded, this counts them.</summary>
    public long RowCount => Data.RowCount;

    /// <summary>What reading skipped or noticed: while loading or, for a scan, in its latest pass.</summary>
    public ReadReport Report => Data.Report;

    internal StoreData Data { get; }

    /// <summary>Loads a file, a glob, or this schema's files in a collector's directory.</summary>
    /// <exception cref="FileNotFoundException">The path does not exist, or the glob matches nothing.</exception>
    /// <exception cref="InputException">The input is not JSON.</exception>
    /// <exception cref="BadLineException">A line is malformed or has the wrong types, and the options do not say to skip it.</exception>
    public static TSelf FromJsonl(string path, ReadOptions? options = null) => FromJsonl([path], options);

    /// <summary>Loads several files, globs or directories, in order.</summary>
    public static TSelf FromJsonl(IEnumerable<string> paths, ReadOptions? options = null) => Load(InputSet.FromPaths(paths), options);

    /// <summary>Loads a stream to its end, and leaves it open.</summary>
    public static TSelf FromJsonl(Stream stream, ReadOptions? options = null) => Load(InputSet.FromStream(stream, "stream"), options);

    /// <summary>Loads a stream to its end with asynchronous reads only, as a web request's body needs, and leaves it open.</summary>
    public static Task<TSelf> FromJsonlAsync(Stream stream, ReadOptions? options = null, CancellationToken cancellationToken = default) =>
        AsyncStreams.Load(stream, options, FromJsonl, cancellationToken);

    /// <summary>Loads a file, a glob, or this schema's files in a collector's directory, without blocking the caller.</summary>
    public static Task<TSelf> FromJsonlAsync(string path, ReadOptions? options = null, CancellationToken cancellationToken = default) =>
        AsyncStreams.Load(options, reading => FromJsonl(path, reading), cancellationToken);

    /// <summary>Opens a file, a glob, or this schema's files in a collector's directory, to be read by each query.</summary>
    public static TSelf ScanJsonl(string path, ReadOptions? options = null) => ScanJsonl([path], options);

    /// <summary>Opens several files, globs or directories, to be read by each query.</summary>
    public static TSelf ScanJsonl(IEnumerable<string> paths, ReadOptions? options = null) => Scan(InputSet.FromPaths(paths), options);

    /// <summary>Opens a stream to be read by each query. One that cannot seek is kept in a temporary file.</summary>
    public static TSelf ScanJsonl(Stream stream, ReadOptions? options = null) => Scan(InputSet.FromStream(stream, "stream"), options);

    /// <summary>Loads events that are in memory.</summary>
    /// <param name="events">Events of this store's schema, with any payload types.</param>
    /// <param name="payloads">The serializer context of payload types that need one.</param>
    public static TSelf FromRecords<TEvent>(IEnumerable<TEvent> events, IJsonTypeInfoResolver? payloads = null)
        where TEvent : IEvent<TEvent>
    {
        if (TEvent.Schema.Name != TSelf.Definition.Schema.Name)
        {
            throw new ArgumentException(
                $"This store holds {TSelf.Definition.Schema.Name} events, not {TEvent.Schema.Name}.", nameof(events));
        }

        var writer = new EventWriter(payloads);
        foreach (var item in events)
        {
            writer.WriteLine(item);
        }

        return Load(InputSet.FromBytes(writer.WrittenSpan.ToArray(), "records"), null);
    }

    /// <summary>Opens events that are kept elsewhere, such as in an Arrow file or on ClickHouse.</summary>
    public static TSelf From(DataSource source) => TSelf.Create(source.Open(TSelf.Definition.Schema));

    /// <summary>A store that also has what was appended to the files since. Only that is read; this store stays as it is.</summary>
    public TSelf Refresh() => TSelf.Create(Data.Refresh());

    /// <summary>Starts a query in the text syntax.</summary>
    public TextQuery Query() => Data.Query();

    /// <summary>The number of rows, and the range and cardinality of each column.</summary>
    public StoreStatistics BasicStats() => StoreStatistics.Of(Data.All());

    internal static TSelf Load(InputSet input, ReadOptions? options) =>
        TSelf.Create(StoreData.Load(input, TSelf.Definition.Schema, options));

    internal static TSelf Scan(InputSet input, ReadOptions? options) =>
        TSelf.Create(StoreData.Scan(input, TSelf.Definition.Schema, options));
}
