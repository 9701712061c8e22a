using JsonEngine.Columns;

namespace JsonEngine.Querying.Kernels;

/// <summary>The bounds of whole numbers, whatever type they are stored in.</summary>
internal readonly record struct WholeRange(long Min, long Max)
{
    public static WholeRange All => new(long.MinValue, long.MaxValue);

    public ulong Span => (ulong)(Max - Min);

    /// <summary>Null for a chunk of doubles.</summary>
    public static WholeRange? Of(NumericChunk chunk) => chunk switch
    {
        NumericChunk<byte> bytes => new(bytes.Min, bytes.Max),
        NumericChunk<ushort> shorts => new(shorts.Min, shorts.Max),
        NumericChunk<int> integers => new(integers.Min, integers.Max),
        NumericChunk<long> longs => new(longs.Min, longs.Max),
        _ => null,
    };

    /// <summary>Whether no value is further from zero than this.</summary>
    public bool IsWithin(long limit) => Min >= -limit && Max <= limit;

    public WholeRange Union(WholeRange other) => new(Math.Min(Min, other.Min), Math.Max(Max, other.Max));
}
