namespace JsonEngine.Arrow;

/// <summary>What precedes each page. A page of version 1 is compressed whole; one of version 2 keeps its levels uncompressed.</summary>
internal readonly record struct PageHeader
{
    public PageKind Kind { get; init; }

    public int UnpackedBytes { get; init; }

    public int Bytes { get; init; }

    public int? Checksum { get; init; }

    public int EntryCount { get; init; }

    public PageEncoding Encoding { get; init; }

    public PageEncoding DefinitionEncoding { get; init; }

    public PageEncoding RepetitionEncoding { get; init; }

    public int DefinitionBytes { get; init; }

    public int RepetitionBytes { get; init; }

    public bool IsUncompressed { get; init; }

    public static PageHeader Read(ThriftReader thrift) => thrift.Fields().Aggregate(default(PageHeader), (page, field) => field switch
    {
        (1, ThriftType.Int32) => page with { Kind = (PageKind)thrift.Int32() },
        (2, ThriftType.Int32) => page with { UnpackedBytes = thrift.Int32() },
        (3, ThriftType.Int32) => page with { Bytes = thrift.Int32() },
        (4, ThriftType.Int32) => page with { Checksum = thrift.Int32() },
        (5 or 7, ThriftType.Struct) => page.WithVersion1(thrift),
        (8, ThriftType.Struct) => page.WithVersion2(thrift),
        _ => thrift.Skip(field.Type, page),
    });

    /// <summary>Writes the header of a dictionary or of a page of version 1.</summary>
    public void Write(ThriftWriter thrift)
    {
        var (count, encoding) = (EntryCount, (int)Encoding);
        int? levels = Kind == PageKind.Data ? (int)PageEncoding.Rle : null;
        thrift.Int32(1, (int)Kind).Int32(2, UnpackedBytes).Int32(3, Bytes).Int32(4, Checksum)
            .Struct(Kind == PageKind.Data ? 5 : 7, page => page.Int32(1, count).Int32(2, encoding).Int32(3, levels).Int32(4, levels));
    }

    // A dictionary's header has the same first two fields.
    private PageHeader WithVersion1(ThriftReader thrift) => thrift.Fields().Aggregate(this, (page, field) => field switch
    {
        (1, ThriftType.Int32) => page with { EntryCount = thrift.Int32() },
        (2, ThriftType.Int32) => page with { Encoding = (PageEncoding)thrift.Int32() },
        (3, ThriftType.Int32) => page with { DefinitionEncoding = (PageEncoding)thrift.Int32() },
        (4, ThriftType.Int32) => page with { RepetitionEncoding = (PageEncoding)thrift.Int32() },
        _ => thrift.Skip(field.Type, page),
    });

    private PageHeader WithVersion2(ThriftReader thrift) => thrift.Fields().Aggregate(this, (page, field) => field switch
    {
        (1, ThriftType.Int32) => page with { EntryCount = thrift.Int32() },
        (4, ThriftType.Int32) => page with { Encoding = (PageEncoding)thrift.Int32() },
        (5, ThriftType.Int32) => page with { DefinitionBytes = thrift.Int32() },
        (6, ThriftType.Int32) => page with { RepetitionBytes = thrift.Int32() },
        (7, ThriftType.False) => page with { IsUncompressed = true },
        _ => thrift.Skip(field.Type, page),
    });
}
