namespace JsonEngine.Arrow;

/// <summary>Where the pages of one leaf in one row group lie. The format calls this a column chunk.</summary>
internal sealed record ColumnPages
{
    public Codec Codec { get; init; }

    /// <summary>How many pairs of levels there are: one for each value, and one for each that is missing.</summary>
    public long EntryCount { get; init; } = -1;

    public long Bytes { get; init; }

    public long DataOffset { get; init; }

    public long? DictionaryOffset { get; init; }

    /// <summary>Why the pages cannot be read, if they cannot.</summary>
    public string? Obstacle { get; init; }

    /// <summary>What only other programs read.</summary>
    public (PhysicalType Type, string[] Path, long Missing, byte[]? Min, byte[]? Max) Summary { get; init; }

    public long UnpackedBytes { get; init; }

    /// <summary>Writers put a zero in either offset where there is no such page.</summary>
    public long Start => DictionaryOffset is > 0 and long first && (first < DataOffset || DataOffset <= 0) ? first : DataOffset;

    public static ColumnPages Read(ThriftReader thrift) => thrift.Fields().Aggregate(new ColumnPages(), (pages, field) => field switch
    {
        (1, ThriftType.Binary) => thrift.Text() is { Length: > 0 } path ? pages with { Obstacle = $"lies in another file, {path}" } : pages,
        (3, ThriftType.Struct) => pages.WithMetadata(thrift),
        (8, ThriftType.Struct) => thrift.Skip(field.Type, pages with { Obstacle = "is encrypted" }),
        _ => thrift.Skip(field.Type, pages),
    });

    public void Write(ThriftWriter thrift)
    {
        int[] encodings = [(int)PageEncoding.Plain, (int)PageEncoding.Rle, (int)PageEncoding.RleDictionary];
        thrift.Int64(2, 0).Struct(3, metadata => metadata
            .Int32(1, (int)Summary.Type)
            .Int32s(2, DictionaryOffset is null ? encodings[..^1] : encodings)
            .Texts(3, Summary.Path)
            .Int32(4, (int)Codec)
            .Int64(5, EntryCount)
            .Int64(6, UnpackedBytes)
            .Int64(7, Bytes)
            .Int64(9, DataOffset)
            .Int64(11, DictionaryOffset)
            .Struct(12, statistics => statistics.Int64(3, Summary.Missing).Binary(5, Summary.Max).Binary(6, Summary.Min)));
    }

    private ColumnPages WithMetadata(ThriftReader thrift) => thrift.Fields().Aggregate(this, (pages, field) => field switch
    {
        (4, ThriftType.Int32) => pages with { Codec = (Codec)thrift.Int32() },
        (5, ThriftType.Int64) => pages with { EntryCount = thrift.Int64() },
        (7, ThriftType.Int64) => pages with { Bytes = thrift.Int64() },
        (9, ThriftType.Int64) => pages with { DataOffset = thrift.Int64() },
        (11, ThriftType.Int64) => pages with { DictionaryOffset = thrift.Int64() },
        _ => thrift.Skip(field.Type, pages),
    });
}
