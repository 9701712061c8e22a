using Apache.Arrow;
using Apache.Arrow.Compression;
using Apache.Arrow.Ipc;
using JsonEngine.Columns;

namespace JsonEngine.Arrow;

/// <summary>An Arrow IPC file. Unless it is compressed, its chunks point into the mapping.</summary>
internal sealed class ArrowTable : StoredTable
{
    private readonly Lock _gate = new();
    private readonly ArrowDecoder _decoder = new();
    private FileMapping? _mapping;
    private ArrowFileReader? _reader;

    public ArrowTable(string path)
        : base(path, "Arrow") => Open("ARROW1", () =>
        {
            _mapping = new FileMapping(File);
            var cursor = new LendingCursor(File, _mapping);
            _reader = new ArrowFileReader(cursor, cursor.Allocator, new CompressionCodecFactory());
            int batches = Blocking.Run(() => _reader.RecordBatchCountAsync().AsTask());
            return (ArrowFields.Of(_reader.Schema.FieldsList), _reader.Schema.Metadata, batches);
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
            arrays = Blocking.Run(() => _reader!.ReadRecordBatchAsync(batch).AsTask())
                ?? throw new InvalidDataException("A batch is missing.");
        }

        return _decoder.Decode(Schema, arrays, columns);
    }
}
