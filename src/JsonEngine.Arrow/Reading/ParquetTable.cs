using System.Collections.Concurrent;
using JsonEngine.Columns;

namespace JsonEngine.Arrow;

/// <summary>A Parquet file, with a row group as a batch.</summary>
internal sealed class ParquetTable : StoredTable
{
    // Each thread needs a cursor of its own. None holds more than memory.
    private readonly ConcurrentQueue<ParquetCursor> _idle = [];

    public ParquetTable(string path)
        : base(path, "Parquet") => Open("PAR1", () =>
        {
            var cursor = new ParquetCursor(File);
            _idle.Enqueue(cursor);
            return (cursor.Fields, cursor.Reader.CustomMetadata, cursor.Reader.RowGroupCount);
        });

    protected override Segment ReadBatch(int batch, IReadOnlySet<int> columns)
    {
        var cursor = _idle.TryDequeue(out var idle) ? idle : new ParquetCursor(File);
        using var group = cursor.Reader.OpenRowGroupReader(batch);
        var segment = new ParquetDecoder(cursor, group).Decode(Schema, columns);
        _idle.Enqueue(cursor);
        return segment;
    }
}
