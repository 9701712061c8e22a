using Apache.Arrow;
using Apache.Arrow.Compression;
using Apache.Arrow.Ipc;
using JsonEngine.Columns;
using JsonEngine.Storage;

namespace JsonEngine.Arrow;

/// <summary>An Arrow IPC file or stream. Unless it is compressed, its chunks point into the mapping.</summary>
internal sealed class ArrowTable : StoredTable
{
    // Outside a scan, only single values of a finished result are read. Windows cannot wait: it replaces no file that is mapped.
    private static readonly TimeSpan TimeForValuesToBeRead = TimeSpan.FromSeconds(OperatingSystem.IsWindows() ? 0 : 5);

    private readonly Lock _gate = new();
    private readonly ArrowDecoder _decoder = new();
    private MappedFile? _mapping;
    private Func<int, RecordBatch?> _batchAt = _ => null;

    public ArrowTable(string path)
        : base(path, "Arrow") => Open(() =>
        {
            if (Has("FEA1"u8, 0))
            {
                throw new NotSupportedException("It is Feather version 1. Write it again as version 2.");
            }

            bool isStream = Has(ArrowMessages.Mark, 0);
            if (!isStream)
            {
                RequireMarks("ARROW1"u8);
            }

            ArrowMessages.RequireLittleEndian(File, isStream);
            _mapping = new MappedFile(File, nameof(ArrowFile)) { Linger = TimeForValuesToBeRead };
            var cursor = new LendingCursor(File, _mapping);
            var (schema, batches) = isStream ? OpenStream(cursor) : OpenFile(cursor);
            return (ArrowFields.Of(schema.FieldsList), schema.Metadata, batches);
        });

    public override IDisposable Hold() => _mapping!.Hold();

    public override void Dispose()
    {
        base.Dispose();
        _mapping?.Dispose();
    }

    protected override Segment ReadBatch(int batch, IReadOnlySet<int> columns)
    {
        RecordBatch arrays;
        lock (_gate)
        {
            arrays = _batchAt(batch) ?? throw new InvalidDataException("A batch is missing.");
        }

        return _decoder.Decode(Schema, arrays, columns);
    }

    private (Schema Schema, int Batches) OpenFile(LendingCursor cursor)
    {
        var reader = new ArrowFileReader(cursor, cursor.Allocator, new CompressionCodecFactory());
        int batches = Blocking.Run(() => reader.RecordBatchCountAsync().AsTask());
        _batchAt = batch => Blocking.Run(() => reader.ReadRecordBatchAsync(batch).AsTask());
        return (reader.Schema, batches);
    }

    // A stream has no list of its batches, and its dictionaries may change between them. So all are found now.
    private (Schema Schema, int Batches) OpenStream(LendingCursor cursor)
    {
        var reader = new ArrowStreamReader(cursor, cursor.Allocator, new CompressionCodecFactory(), leaveOpen: true);
        List<RecordBatch> batches = [];
        var schema = reader.Schema;
        long end = cursor.Position;
        for (; reader.ReadNextRecordBatch() is { } batch; end = cursor.Position)
        {
            batches.Add(batch);
        }

        // The mark of the end is optional, so anything else after the last batch is a batch that was cut off, or a second stream.
        if (cursor.Length != end && !(Has([.. ArrowMessages.Mark, 0, 0, 0, 0], cursor.Length - 8) && cursor.Position == cursor.Length))
        {
            throw new InputException(Path, $"{Path} is cut short, is still being written, or holds more than one Arrow stream.");
        }

        _batchAt = batch => batches[batch];
        return (schema, batches.Count);
    }
}
