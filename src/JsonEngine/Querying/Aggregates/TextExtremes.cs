using JsonEngine.Columns;
using JsonEngine.Querying.Grouping;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Aggregates;

/// <summary>The first and last text in ordinal order.</summary>
internal sealed class TextExtremes : Accumulator
{
    private (byte[]? Min, byte[]? Max)[] _bounds = [];

    public override void Fill(Chunk? values, GroupedRows rows)
    {
        Reserve(rows.SlotCount);
        rows = SlotValues.WithoutRepeats(values!, rows);
        var texts = (TextChunk)values!;
        var bytes = texts.Pool.Bytes.Span;
        ReadOnlySpan<int> entries = TextKernels.EntriesOf(texts, rows.Rows, rows.Scratch), starts = texts.Pool.Offsets.Span;
        var slots = rows.Slots;
        for (int i = 0; i < slots.Length; i++)
        {
            Include(slots[i], bytes[starts[entries[i]]..starts[entries[i] + 1]]);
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
