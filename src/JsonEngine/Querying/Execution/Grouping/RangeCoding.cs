using System.Numerics;
using System.Runtime.CompilerServices;
using JsonEngine.Columns;
using JsonEngine.Querying.Kernels;

namespace JsonEngine.Querying.Grouping;

/// <summary>Whole numbers between known bounds are their own codes.</summary>
internal sealed class RangeCoding(long least, long greatest) : KeyCoding
{
    public override ulong Limit => (ulong)(greatest - least) + 2;

    public override bool IsFixed => true;

    /// <summary>Null for a column with fractions, or one that spans nearly all 64 bits.</summary>
    public static RangeCoding? Of(Table table, int column)
    {
        WholeRange? all = null;
        foreach (var segment in table.Segments)
        {
            if (segment[column] is NumericChunk numbers)
            {
                if (WholeRange.Of(numbers) is not { } range)
                {
                    return null;
                }

                all = all?.Union(range) ?? range;
            }
        }

        return all is { Span: < 1UL << 62 } found ? new RangeCoding(found.Min, found.Max) : null;
    }

    public override Chunk Decode(BitField field, ReadOnlySpan<ulong> words, int width) =>
        field.ReadNumbers(words, width, new(least, greatest));

    protected override void Begin(KeyCodes codes)
    {
        var counter = new Counter(codes, least - 1);
        ((NumericChunk)codes.Chunk).Accept(ref counter);
        codes.MarkMissing();
    }

    private readonly struct Counter(KeyCodes codes, long origin) : INumericVisitor
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Visit<T>(NumericChunk<T> chunk)
            where T : unmanaged, INumber<T>, IMinMaxValue<T>
        {
            var values = codes.Rows.Pick(chunk);
            var counted = codes.Values;
            for (int i = 0; i < values.Length; i++)
            {
                counted[i] = (ulong)(long.CreateTruncating(values[i]) - origin);
            }
        }
    }
}
