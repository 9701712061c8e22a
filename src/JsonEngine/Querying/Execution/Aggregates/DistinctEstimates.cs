using System.IO.Hashing;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using JsonEngine.Columns;
using JsonEngine.Querying.Grouping;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Aggregates;

/// <summary>Approximate distinct counts: a <see cref="HyperLogLog"/> a group. The hash has no seed, so an answer repeats.</summary>
internal sealed class DistinctEstimates(Expr argument, bool isGrouped) : Accumulator
{
    /// <summary>
    /// Up to here a count without groups is exact. With groups there may be millions of sketches, so each gets less room.
    /// </summary>
    public const int MostExactUngrouped = 100_000;

    private readonly int _mostExact = isGrouped ? 512 : MostExactUngrouped;
    private HyperLogLog?[] _groups = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Fill(Chunk? values, GroupedRows rows)
    {
        Reserve(rows.SlotCount);
        rows = SlotValues.WithoutRepeats(values!, rows);
        var column = StructuredCoding.ColumnOf(argument);
        using var json = new RowJson();
        var slots = rows.Slots;
        var numbers = values is NumericChunk chunk
            ? NumberCoding.BitsOf(chunk, argument.Type == ColumnType.Number, rows.Rows, rows.Scratch)
            : default;
        for (int i = 0; i < slots.Length; i++)
        {
            var bytes = values switch
            {
                NumericChunk => MemoryMarshal.AsBytes(numbers.Slice(i, 1)),
                TextChunk texts when argument.Type == ColumnType.Text => texts.GetUtf8(rows.Rows.RowAt(i)),
                _ => json.Of(column, values!, rows.Rows.RowAt(i)),
            };
            (_groups[slots[i]] ??= new(_mostExact)).Add(XxHash3.HashToUInt64(bytes));
        }
    }

    public override void Merge(Accumulator other, ReadOnlySpan<int> targets)
    {
        for (int slot = 0; slot < targets.Length; slot++)
        {
            if (((DistinctEstimates)other)._groups[slot] is { } part)
            {
                (_groups[targets[slot]] ??= new(_mostExact)).Add(part);
            }
        }
    }

    public override void Reserve(int groups) => Growth.Ensure(ref _groups, groups);

    public override Chunk Finish(AggregateCall call, int groups) =>
        NumericChunks.Wrap<long>(_groups.Take(groups).Select(sketch => sketch?.Estimate() ?? 0).ToArray(), default);
}
