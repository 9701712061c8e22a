using JsonEngine.Columns;

namespace JsonEngine.Loading;

/// <summary>Moves the chunks of a segment to their places in a schema that was inferred from more rows. No value is copied.</summary>
internal sealed class SegmentWidening
{
    private readonly int[] _sources;
    private readonly SegmentWidening?[] _elements;
    private readonly bool _wereAllNull;

    /// <summary>The narrower schema's shape must survive in the wider one's.</summary>
    public SegmentWidening(TableSchema narrower, TableSchema wider)
    {
        _wereAllNull = narrower.IsSingleValue && !wider.IsSingleValue;
        _sources = new int[wider.Columns.Count];
        _elements = new SegmentWidening?[wider.Columns.Count];

        // By parent and key, not by path: the key "a.b" and the key "b" within "a" are different columns.
        var known = narrower.Columns.ToDictionary(column => (column.Parent?.Index, column.Field.Name));
        foreach (var column in wider.Columns)
        {
            var source = known.GetValueOrDefault((column.Parent is { } parent ? _sources[parent.Index] : null, column.Field.Name));
            _sources[column.Index] = source?.Index ?? -1;
            _elements[column.Index] = source?.Elements is { } before && column.Elements is { } after
                ? new SegmentWidening(before, after)
                : null;
        }
    }

    public Segment Apply(Segment segment)
    {
        var missing = new NullChunk(segment.RowCount);
        var chunks = new Chunk?[_sources.Length];
        for (int index = 0; index < chunks.Length; index++)
        {
            var chunk = _sources[index] < 0 ? missing : segment[_sources[index]];
            chunks[index] = chunk is ListChunk list
                ? new ListChunk(list.Offsets, _elements[index]!.Apply(list.Elements), list.Validity)
                : chunk;
        }

        return new Segment(segment.RowCount, chunks) { Validity = _wereAllNull ? missing.Validity : segment.Validity };
    }
}
