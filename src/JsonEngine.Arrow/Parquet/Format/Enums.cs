namespace JsonEngine.Arrow;

// The numbers are those of the Parquet format's Thrift definition.
internal enum PhysicalType
{
    Boolean,
    Int32,
    Int64,
    Int96,
    Float,
    Double,
    ByteArray,
    FixedByteArray,
}

internal enum Repetition
{
    Required,
    Optional,
    Repeated,
}

internal enum PageKind
{
    Data,
    Index,
    Dictionary,
    DataV2,
}

internal enum PageEncoding
{
    Plain = 0,
    PlainDictionary = 2,
    Rle,
    BitPacked,
    DeltaBinaryPacked,
    DeltaLengthByteArray,
    DeltaByteArray,
    RleDictionary,
    ByteStreamSplit,
}

internal enum Codec
{
    None,
    Snappy,
    Gzip,
    Lzo,
    Brotli,
    Lz4,
    Zstd,
    Lz4Raw,
}

/// <summary>What stored values mean. The format has two ways to say it, logical and converted types, and this stands for both.</summary>
internal enum Annotation
{
    None,
    Text,
    Json,
    Map,
    List,
    Decimal,
    Date,
    Milliseconds,
    Microseconds,
    Nanoseconds,
    Unsigned,
    Uuid,
    Float16,
    Interval,
    AlwaysNull,
}
