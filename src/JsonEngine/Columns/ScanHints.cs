namespace JsonEngine.Columns;

/// <summary>What a query will do with a scan's rows. The scan may then leave out some that the query would drop, and no others.</summary>
internal sealed record ScanHints
{
    public static ScanHints None { get; } = new();

    /// <summary>Which blocks of an indexed part may have a row that matters.</summary>
    public Func<IBlockFinder, UInt128>? Candidates { get; init; }

    /// <summary>Makes the sieve for one scan.</summary>
    public Func<IRowSieve>? Sieve { get; init; }

    /// <summary>Whether each segment is reduced to figures at once, so that working ahead keeps little alive.</summary>
    public bool IsReduced { get; init; }
}

/// <summary>Answers with a set of a part's blocks, a bit for each. A block whose values in the column are all missing is in none.</summary>
internal interface IBlockFinder
{
    /// <summary>The blocks that a test on the bounds of a numeric column does not exclude. It is given chunks with no rows.</summary>
    UInt128 Within(int column, Func<NumericChunk, bool> excludes);

    /// <summary>The blocks in which a text column may have one of some values, which are UTF-8.</summary>
    UInt128 Holding(int column, IReadOnlyList<byte[]> values);
}

/// <summary>Tells from a few columns which rows can matter, so that the large texts of the others are never built. Thread-safe.</summary>
internal interface IRowSieve
{
    IReadOnlySet<int> Columns { get; }

    /// <summary>Whether it keeps fewer rows for having seen others, as for the first rows of a sort.</summary>
    bool Learns { get; }

    /// <summary>Letters, digits and spaces that some text of a row must hold besides, and so its line; or empty.</summary>
    byte[] Word { get; }

    /// <summary>A bitmap of the rows to keep. No row is shown twice, except after <see cref="Restart"/>.</summary>
    ulong[] Keep(Segment segment);

    /// <summary>Says that the rows shown so far will come again. What they taught stays.</summary>
    void Restart();
}
