namespace JsonEngine.Columns;

/// <summary>Copies rows of other segments into a new one: all columns, or only the given ones.</summary>
internal sealed class RowCopier(TableSchema schema, IReadOnlySet<int>? columns = null)
{
    private readonly ChunkBuilder?[] _builders =
        [.. schema.Columns.Select(column => columns?.Contains(column.Index) == false ? null : new ChunkBuilder(column.Field))];

    public int RowCount { get; private set; }

    public void Add(Segment source, int row)
    {
        for (int column = 0; column < _builders.Length; column++)
        {
            _builders[column]?.Add(source[column], row);
        }

        RowCount++;
    }

    public Segment Build() => new(RowCount, [.. _builders.Select(builder => builder?.Build())]);
}
