using System.Runtime.CompilerServices;
using JsonEngine.Columns;
using JsonEngine.Simd;

namespace JsonEngine.Loading;

/// <summary>Collects the rows of a table, or of a list's elements, for one segment after another.</summary>
internal sealed class SegmentBuilder
{
    private readonly ColumnBuilder?[] _byIndex;
    private readonly List<ColumnBuilder> _builders = [];
    private ColumnBuilder? _presence;
    private int _capacity;

    /// <param name="schema">The table's columns.</param>
    /// <param name="columns">Those to build; null for all.</param>
    public SegmentBuilder(TableSchema schema, IReadOnlySet<int>? columns)
    {
        _byIndex = new ColumnBuilder?[schema.Columns.Count];
        foreach (var column in schema.Columns)
        {
            if (columns?.Contains(column.Index) != false)
            {
                var builder = _byIndex[column.Index] = ColumnBuilder.For(column);
                _builders.Add(builder);
                Width += 1 + ((builder as ListBuilder)?.Elements.Width ?? 0);
            }
        }
    }

    public int RowCount { get; private set; }

    /// <summary>How many columns are built, those within lists included.</summary>
    public int Width { get; }

    public ColumnBuilder? this[int column] => _byIndex[column];

    /// <summary>For a list's elements that are objects or null: where the objects are to be marked. Asked for before any row.</summary>
    public ColumnBuilder TrackPresence()
    {
        if (_presence is null)
        {
            _builders.Add(_presence = ColumnBuilder.ForPresence());
        }

        return _presence;
    }

    /// <summary>Adds a row in which all values are missing.</summary>
    [MethodImpl(Hot.Inline)]
    public int AddRow()
    {
        if (RowCount == _capacity)
        {
            Grow();
        }

        return RowCount++;
    }

    [MethodImpl(Hot.Path)]
    public void Truncate(int rowCount)
    {
        foreach (var builder in _builders)
        {
            builder.Remove(rowCount, RowCount);
        }

        RowCount = rowCount;
    }

    public Segment Finish(ChunkMemory memory)
    {
        var chunks = new Chunk?[_byIndex.Length];
        var missing = new NullChunk(RowCount);
        for (int index = 0; index < chunks.Length; index++)
        {
            chunks[index] = _byIndex[index] is { } builder ? builder.Finish(RowCount, memory) ?? missing : null;
        }

        var validity = _presence is null ? default : (_presence.Finish(RowCount, memory) ?? missing).Validity;
        var segment = new Segment(RowCount, chunks) { Validity = validity };
        RowCount = 0;
        return segment;
    }

    /// <summary>Drops all rows, and whatever bad lines left in the dictionaries.</summary>
    public void Discard()
    {
        Truncate(0);
        _builders.ForEach(builder => builder.Finish(0, ChunkMemory.Separate));
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Grow()
    {
        _capacity = Math.Max(64, checked(_capacity * (_capacity < 1 << 16 ? 4 : 2)));
        _builders.ForEach(builder => builder.Resize(_capacity));
    }
}
