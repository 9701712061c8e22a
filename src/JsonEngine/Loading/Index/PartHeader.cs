namespace JsonEngine.Loading;

/// <summary>A run of bytes in a part's file, with the checksum that every read of it is held to.</summary>
internal readonly record struct Extent(long Offset, int Length, uint Checksum);

/// <summary>The least and greatest of some numbers: whole ones as they are, those of a number column as the bits of doubles.</summary>
internal readonly record struct Bounds(long Min, long Max);

/// <summary>One column of one block.</summary>
internal readonly record struct ChunkEntry(Extent Place, Bounds Bounds);

/// <summary>One block of a scan.</summary>
/// <param name="End">See <see cref="ParsedBlock.End"/>.</param>
/// <param name="LineCount">See <see cref="ParsedBlock.LineCount"/>.</param>
/// <param name="RowCount">Negative for a block with something to report, such as a bad line. Every scan parses that again.</param>
internal readonly record struct BlockEntry(long End, long LineCount, long RowCount)
{
    public bool IsStored => RowCount >= 0;
}

/// <summary>The stored bytes of the data file that a part was made from. For a compressed file they are all of them.</summary>
internal readonly record struct Coverage(long Start, long End, ulong Hash);

/// <summary>A column of a part. A set of blocks is a bit for each, the first lowest.</summary>
/// <param name="Key">The keys that lead to it, each after a NUL, since a key may hold a dot.</param>
/// <param name="Type">As it was inferred from the part's lines.</param>
/// <param name="ElementType">For a list, the type of its elements, which are never objects or lists.</param>
/// <param name="Filled">The blocks whose values are stored.</param>
/// <param name="TooLarge">The blocks whose values stay in the data file. In all others, the column has no value.</param>
/// <param name="Bounds">Those of the stored numbers.</param>
/// <param name="Chunks">A <see cref="ChunkEntry"/> for each block.</param>
/// <param name="Buckets">For text, those of its <see cref="TextFilter"/>.</param>
internal sealed record StoredColumn(
    string Key, ColumnType Type, ColumnType ElementType, UInt128 Filled, UInt128 TooLarge, Bounds Bounds, Extent Chunks, Extent[] Buckets);

/// <summary>All that a scan needs to know of a part before it reads any column.</summary>
internal sealed record PartHeader
{
    /// <summary>So that a set of a part's blocks fits one integer.</summary>
    public const int MaxBlocks = 128;

    public required int BlockBytes { get; init; }

    public required int Number { get; init; }

    public required bool IsCompressed { get; init; }

    /// <summary>Whether a block can be read without those before it.</summary>
    public required bool IsSeekable { get; init; }

    /// <summary>Whether the file had no block after this part's.</summary>
    public required bool IsLast { get; init; }

    public required Coverage Coverage { get; init; }

    public BlockEntry[] Blocks { get; init; } = [];

    /// <summary>What inference makes of the lines, as <see cref="StoredShape"/> writes it.</summary>
    public required byte[] Shape { get; init; }

    /// <summary>The <see cref="KeyCensus"/> of the stored blocks.</summary>
    public required byte[] Census { get; init; }

    public IReadOnlyList<StoredColumn> Columns { get; init; } = [];

    public static PartHeader Read(byte[] bytes)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        return new PartHeader
        {
            BlockBytes = reader.ReadInt32(),
            Number = reader.ReadInt32(),
            IsCompressed = reader.ReadBoolean(),
            IsSeekable = reader.ReadBoolean(),
            IsLast = reader.ReadBoolean(),
            Coverage = reader.ReadValue<Coverage>(),
            Blocks = reader.ReadArray<BlockEntry>(),
            Shape = reader.ReadArray<byte>(),
            Census = reader.ReadArray<byte>(),
            Columns = [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => ReadColumn(reader))],
        };
    }

    public byte[] ToBytes() => BinaryForm.Of(writer =>
    {
        writer.Write(BlockBytes);
        writer.Write(Number);
        writer.Write(IsCompressed);
        writer.Write(IsSeekable);
        writer.Write(IsLast);
        writer.WriteValue(Coverage);
        writer.WriteArray<BlockEntry>(Blocks);
        writer.WriteArray<byte>(Shape);
        writer.WriteArray<byte>(Census);
        writer.Write(Columns.Count);
        foreach (var column in Columns)
        {
            writer.Write(column.Key);
            writer.WriteValue(column.Type);
            writer.WriteValue(column.ElementType);
            writer.WriteValue(column.Filled);
            writer.WriteValue(column.TooLarge);
            writer.WriteValue(column.Bounds);
            writer.WriteValue(column.Chunks);
            writer.WriteArray<Extent>(column.Buckets);
        }
    });

    /// <summary>How many of the blocks are still as they were, in a file that starts with the covered bytes and is now so long.</summary>
    public int BlocksWithin(long length) =>
        length == Coverage.End ? Blocks.Length
        : length < Coverage.End || IsCompressed ? 0
        : (int)Math.Min(Blocks.Length, (Coverage.End / BlockBytes) - ((long)Number * MaxBlocks));

    private static StoredColumn ReadColumn(BinaryReader reader) => new(
        reader.ReadString(),
        reader.ReadValue<ColumnType>(),
        reader.ReadValue<ColumnType>(),
        reader.ReadValue<UInt128>(),
        reader.ReadValue<UInt128>(),
        reader.ReadValue<Bounds>(),
        reader.ReadValue<Extent>(),
        reader.ReadArray<Extent>());
}
