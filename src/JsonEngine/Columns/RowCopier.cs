namespace JsonEngine.Columns;

/// <summary>Copies rows of other segments into a new one: all columns, or only the given ones.</summary>
internal sealed class RowCopier(TableSchema schema, IReadOnlySet<int>? columns = null)
{
    private readonly ChunkBuilder?[] _builders =
        [.. schema.Columns.Select(column => columns?.Contains(column.Index) == false ? null : new ChunkBuilder(column.Field))];

    private List<int>? _nullRows;

    public int RowCount { get; private set; }

    public void Add(Segment source, int row)
    {
        for (int column = 0; column < _builders.Length; column++)
        {
            _builders[column]?.Add(source[column], row);
        }

        if (source.IsNull(row))
        {
            (_nullRows ??= []).Add(RowCount);
        }

        RowCount++;
    }

    public Segment Build() => new(RowCount, [.. _builders.Select(builder => builder?.Build())]) { Validity = Validity() };

    private ulong[]? Validity()
    {
        if (_nullRows is null)
        {
            return null;
        }

        var validity = new ulong[Bits.WordsFor(RowCount)];
        Bits.SetAll(validity, RowCount);
        _nullRows.ForEach(row => Bits.Clear(validity, row));
        return validity;
    }
}
