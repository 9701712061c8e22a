using JsonEngine.Columns;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Execution;

/// <summary>A row of one of several segments, with the start of its first sort key, which decides most comparisons alone.</summary>
internal readonly record struct SortEntry(ulong Prefix, int Part, int Row);

/// <summary>Orders rows by their keys and then by position, so that sorting is stable.</summary>
internal sealed class RowOrder(IReadOnlyList<SortKey> keys, IReadOnlyList<Chunk[]> keyChunksByPart) : IComparer<SortEntry>
{
    public SortEntry EntryFor(int part, int row)
    {
        var chunk = keyChunksByPart[part][0];
        ulong prefix = (chunk.IsNull(row) ? null : chunk) switch
        {
            NumericChunk numbers when keys[0].Value.Type == ColumnType.Number => PrefixOf(numbers.GetDouble(row)),
            NumericChunk numbers => (ulong)(numbers.GetInt64(row) ^ long.MinValue),
            TextChunk texts => PrefixOf(texts.GetUtf8(row)),
            _ => 0,
        };
        return new SortEntry(keys[0].Descending ? ~prefix : prefix, part, row);
    }

    public int Compare(SortEntry left, SortEntry right)
    {
        int order = left.Prefix.CompareTo(right.Prefix);
        for (int key = 0; order == 0 && key < keys.Count; key++)
        {
            order = Compare(keys[key].Value.Type, keyChunksByPart[left.Part][key], left.Row, keyChunksByPart[right.Part][key], right.Row);
            order = keys[key].Descending ? -order : order;
        }

        return order != 0 ? order : (left.Part, left.Row).CompareTo((right.Part, right.Row));
    }

    private static int Compare(ColumnType type, Chunk left, int leftRow, Chunk right, int rightRow) =>
        (left.IsNull(leftRow) ? null : left, right.IsNull(rightRow) ? null : right) switch
        {
            (NumericChunk a, NumericChunk b) when type == ColumnType.Number => a.GetDouble(leftRow).CompareTo(b.GetDouble(rightRow)),
            (NumericChunk a, NumericChunk b) => a.GetInt64(leftRow).CompareTo(b.GetInt64(rightRow)),
            (TextChunk a, TextChunk b) => TextKernels.Compare(a.GetUtf8(leftRow), b.GetUtf8(rightRow)),
            var (a, b) => (a is not null).CompareTo(b is not null),
        };

    // Flipping the sign bit of a positive double, and all bits of a negative one, orders them as integers.
    private static ulong PrefixOf(double value)
    {
        long bits = BitConverter.DoubleToInt64Bits(value == 0 ? 0 : value);
        return double.IsNaN(value) ? 0 : (ulong)(bits ^ (bits >> 63 | long.MinValue));
    }

    private static ulong PrefixOf(ReadOnlySpan<byte> text)
    {
        ulong prefix = 0;
        for (int i = 0; i < sizeof(ulong); i++)
        {
            prefix = prefix << 8 | (i < text.Length ? (uint)TextKernels.Rank(text[i]) : 0);
        }

        return prefix;
    }
}
