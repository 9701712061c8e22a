using Apache.Arrow.Ipc;
using JsonEngine.Columns;
using JsonEngine.Querying.Execution;

namespace JsonEngine.Arrow;

/// <summary>
/// A query's rows, with the survey of all of them. Loaded rows are simply queried twice. Files and servers may have
/// changed by a second pass, so their rows are kept in a temporary file.
/// </summary>
internal sealed class SurveyedRows : IDisposable
{
    private FileStream? _spool;

    private SurveyedRows(TableSchema schema) => Schema = schema;

    public TableSchema Schema { get; }

    public Survey Survey { get; } = new();

    /// <summary>To be enumerated once.</summary>
    public IEnumerable<Segment> Segments { get; private set; } = [];

    public static SurveyedRows Of(BoundQuery query)
    {
        var rows = new SurveyedRows(Named(new TableSchema("", Storable(query.Schema.Fields))));
        try
        {
            rows.Read(query);
            return rows;
        }
        catch
        {
            rows.Dispose();
            throw;
        }
    }

    /// <summary>The elements of an array of plain values have no name. They get the one that text queries give them.</summary>
    public static TableSchema Named(TableSchema schema) =>
        schema.IsSingleValue ? new(schema.Name, [schema.Fields[0] with { Name = "value" }]) : schema;

    public void Dispose() => _spool?.Dispose();

    // Neither library can write an object that has no fields, so it is written as JSON.
    private static Field[] Storable(IReadOnlyList<Field> fields) => [.. fields.Select(field => field switch
    {
        { Type: ColumnType.Object, Children: [] } => field with { Type = ColumnType.Json },
        { Type: ColumnType.List, Children: [] } => field with { Children = [new Field("", ColumnType.Json)] },
        _ => field with { Children = Storable(field.Children) },
    })];

    private void Read(BoundQuery query)
    {
        var adapter = new SchemaAdapter("", query.Schema, new TableSchema("", Storable(query.Schema.Fields)), isTyped: false);
        IEnumerable<Segment> Run() =>
            Batching.Regroup(query.Schema, query.Run(query.Plan.AllColumns)).Select(segment => adapter.Adapt(segment, null));

        var encoder = new ArrowEncoder(Schema, survey: null);
        _spool = query.Engine.Loaded is null
            ? new FileStream(
                Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, 1 << 16, FileOptions.DeleteOnClose)
            : null;
        using var writer = _spool is null ? null : new ArrowStreamWriter(_spool, encoder.Schema, leaveOpen: true);
        foreach (var segment in Run())
        {
            Survey.Add(Schema, segment);
            writer?.WriteRecordBatch(encoder.Encode(segment));
        }

        Segments = _spool is null ? Run() : Replay(_spool, query.Settings.Cancellation);
    }

    private IEnumerable<Segment> Replay(FileStream spool, CancellationToken cancellation)
    {
        spool.Position = 0;
        using var reader = new ArrowStreamReader(spool, new HeapAllocator(), leaveOpen: true);
        var decoder = new ArrowDecoder();
        while (spool.Position < spool.Length && reader.ReadNextRecordBatch() is { } batch)
        {
            cancellation.ThrowIfCancellationRequested();
            yield return decoder.Decode(Schema, batch, columns: null);
        }
    }
}
