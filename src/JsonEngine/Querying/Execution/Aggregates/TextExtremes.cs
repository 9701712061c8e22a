using System.Runtime.CompilerServices;
using JsonEngine.Columns;
using JsonEngine.Querying.Grouping;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Ordering;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Aggregates;

/// <summary>The first and last text in ordinal order.</summary>
internal sealed class TextExtremes : Accumulator
{
    private const int FewTexts = 256;

    private (byte[]? Min, byte[]? Max)[] _bounds = [];

    // Most texts lie between their slot's bounds by their first word alone, and are never compared.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Fill(Chunk? values, GroupedRows rows)
    {
        Reserve(rows.SlotCount);
        var (texts, scratch) = ((TextChunk)values!, rows.Scratch);

        // Among few texts the bounds themselves keep coming back.
        rows = texts.Pool.Count <= FewTexts ? SlotValues.WithoutRepeats(texts, rows) : rows;
        var bytes = texts.Pool.Bytes.Span;
        ReadOnlySpan<int> entries = TextKernels.EntriesOf(texts, rows.Rows, scratch), starts = texts.Pool.Offsets.Span, slots = rows.Slots;
        ulong[] words = scratch.Rent<ulong>(texts.Pool.Count);
        ulong[] lows = scratch.Filled(rows.SlotCount, ulong.MaxValue), highs = scratch.Filled<ulong>(rows.SlotCount);
        bool isEager = texts.Pool.Count <= slots.Length;
        for (int entry = 0; isEager && entry < texts.Pool.Count; entry++)
        {
            words[entry] = KeyWords.Of(bytes[starts[entry]..starts[entry + 1]]);
        }

        for (int i = 0; i < slots.Length; i++)
        {
            int slot = slots[i], entry = entries[i];
            ulong word = isEager ? words[entry] : KeyWords.Of(bytes[starts[entry]..starts[entry + 1]]);
            if (word <= lows[slot] || word >= highs[slot])
            {
                (lows[slot], highs[slot]) = (Math.Min(lows[slot], word), Math.Max(highs[slot], word));
                Include(slot, bytes[starts[entry]..starts[entry + 1]]);
            }
        }
    }

    public override void Merge(Accumulator other, ReadOnlySpan<int> targets)
    {
        for (int slot = 0; slot < targets.Length; slot++)
        {
            if (((TextExtremes)other)._bounds[slot] is ({ } min, { } max))
            {
                Include(targets[slot], min);
                Include(targets[slot], max);
            }
        }
    }

    public override void Reserve(int groups) => Growth.Ensure(ref _bounds, groups);

    public override Chunk Finish(AggregateCall call, int groups)
    {
        var builder = new ChunkBuilder(ColumnType.Text);
        foreach (var (min, max) in _bounds.AsSpan(0, groups))
        {
            if (min is null)
            {
                builder.AddNull();
            }
            else
            {
                builder.Add(call.Kind == AggregateKind.Min ? min : max, isEmbedded: false);
            }
        }

        return builder.Build();
    }

    private void Include(int group, ReadOnlySpan<byte> text)
    {
        ref var bounds = ref _bounds[group];
        if (bounds.Min is null || TextKernels.Compare(text, bounds.Min) < 0)
        {
            bounds.Min = text.ToArray();
        }

        if (bounds.Max is null || TextKernels.Compare(text, bounds.Max) > 0)
        {
            bounds.Max = text.ToArray();
        }
    }
}
