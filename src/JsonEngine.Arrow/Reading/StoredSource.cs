using JsonEngine.Columns;

namespace JsonEngine.Arrow;

/// <summary>The batches of several files, one after another, under a generated schema or under the union of their own.</summary>
internal sealed class StoredSource : SegmentSource
{
    private readonly List<(StoredTable Table, Partition Partition, SchemaAdapter Adapter)> _files;

    public StoredSource(IReadOnlyList<StoredTable> tables, TableSchema? schema)
    {
        var partitions = Partition.Of(tables);
        Schema = schema ?? new TableSchema("", partitions.Select(partition => partition.Schema.Fields).Aggregate(Union));
        _files = [.. tables.Zip(partitions, (table, partition) =>
            (table, partition, new SchemaAdapter(table.Path, partition.Schema, Schema, isTyped: schema is not null)))];
    }

    public override TableSchema Schema { get; }

    public override string Description => _files[0].Table.Path + (_files.Count > 1 ? $" and {_files.Count - 1} more" : "");

    public override IEnumerable<T> Scan<T>(ScanRequest request, Func<Segment, T> work)
    {
        var batches =
            from file in _files
            let stored = file.Adapter.StoredColumns(request.Columns)
            from batch in Enumerable.Range(0, file.Table.BatchCount)
            select (file.Table, file.Partition, file.Adapter, Stored: stored, Number: batch);
        var results = OrderedParallel.Select(
            batches,
            batch =>
                batch.Table.Read(batch.Number, batch.Stored) is { RowCount: > 0 } segment
                    ? [work(batch.Adapter.Adapt(batch.Partition.Extend(segment, batch.Stored), request.Columns))]
                    : Array.Empty<T>(),
            request.MaxThreads,
            request.Cancellation).SelectMany(batch => batch);
        List<IDisposable?> holds = [];
        try
        {
            holds.AddRange(_files.Select(file => file.Table.Hold()));
            foreach (var result in results)
            {
                yield return result;
            }
        }
        finally
        {
            holds.ForEach(hold => hold?.Dispose());
        }
    }

    private static IReadOnlyList<Field> Union(IReadOnlyList<Field> first, IReadOnlyList<Field> second) =>
        [.. first.Concat(second).GroupBy(field => field.Name).Select(fields => fields.Aggregate(Union))];

    // As in JSONL, a column of mixed kinds keeps every value, as text or as JSON.
    private static Field Union(Field first, Field second) => (first.Type, second.Type) switch
    {
        _ when first.IsAlwaysMissing || second.IsAlwaysMissing => first.IsAlwaysMissing ? second : first,
        (ColumnType.List, ColumnType.List) when first.Children is [{ Name: "" }] != second.Children is [{ Name: "" }] =>
            new(first.Name, ColumnType.Json),
        var (one, other) when one == other =>
            first with { IsDate = first.IsDate && second.IsDate, Children = Union(first.Children, second.Children) },
        (ColumnType.Integer, ColumnType.Number) or (ColumnType.Number, ColumnType.Integer) => new(first.Name, ColumnType.Number),
        (ColumnType.Json or ColumnType.Object or ColumnType.List, _) or (_, ColumnType.Json or ColumnType.Object or ColumnType.List) =>
            new(first.Name, ColumnType.Json),
        _ => new(first.Name, ColumnType.Text),
    };
}
