using System.Runtime.CompilerServices;
using JsonEngine.Columns;
using JsonEngine.Querying.Functions;
using JsonEngine.Querying.Grouping;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Aggregates;

/// <summary>The value of one row of each group: the first, the last, or the first with the least or the greatest key.</summary>
internal sealed class Picks(AggregateCall state) : Accumulator
{
    private readonly ColumnType? _keyType = (state.Argument as KeyedValue)?.Key.Type;
    private (Cell Value, Cell Key)?[] _picks = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Fill(Chunk? values, GroupedRows rows)
    {
        var keys = (values as KeyedChunk)?.Keys;
        int[] best = rows.Scratch.Filled(rows.SlotCount, -1);
        ReadOnlySpan<int> slots = rows.Slots, selected = rows.Rows.Rows;
        var numbers = _keyType == ColumnType.Number ? Widening.As<double>((NumericChunk)keys!, rows.Scratch) : [];
        var wholes = numbers.IsEmpty && keys is NumericChunk integers ? Widening.As<long>(integers, rows.Scratch) : [];
        for (int i = 0; i < slots.Length; i++)
        {
            int row = selected[i], held = best[slots[i]];
            int order = held < 0 || keys is null ? 0
                : keys is TextChunk texts ? TextKernels.Compare(texts.GetUtf8(row), texts.GetUtf8(held))
                : numbers.IsEmpty ? wholes[row].CompareTo(wholes[held])
                : numbers[row].CompareTo(numbers[held]);
            best[slots[i]] = held < 0 || Replaces(order) ? row : held;
        }

        Reserve(rows.SlotCount);
        for (int slot = 0; slot < rows.SlotCount; slot++)
        {
            if (best[slot] is >= 0 and var row)
            {
                _picks[slot] = (Cell.Of((values as KeyedChunk)?.Values ?? values!, row), keys is null ? default : Cell.Of(keys, row));
            }
        }
    }

    public override void Merge(Accumulator other, ReadOnlySpan<int> targets)
    {
        for (int slot = 0; slot < targets.Length; slot++)
        {
            if (((Picks)other)._picks[slot] is { } later
                && (_picks[targets[slot]] is not { } held || Replaces(Compare(later.Key, held.Key))))
            {
                _picks[targets[slot]] = later;
            }
        }
    }

    public override void Reserve(int groups) => Growth.Ensure(ref _picks, groups);

    public override Chunk Finish(AggregateCall call, int groups)
    {
        var builder = new ChunkBuilder(call.Type);
        foreach (var pick in _picks.AsSpan(0, groups))
        {
            switch (pick?.Value)
            {
                case null:
                    builder.AddNull();
                    break;
                case { Text: { } text } value:
                    builder.Add(text, value.IsEmbedded);
                    break;
                case { } value when call.Type == ColumnType.Number:
                    builder.Add(value.Number);
                    break;
                case { } value:
                    builder.Add(value.Whole);
                    break;
            }
        }

        return builder.Build();
    }

    /// <summary>Whether a later row is picked instead, given how its key compares.</summary>
    private bool Replaces(int order) => state.Kind switch
    {
        AggregateKind.ArgMin => order < 0,
        AggregateKind.ArgMax => order > 0,
        var kind => kind == AggregateKind.Last,
    };

    private int Compare(Cell left, Cell right) => left.Text is not null ? TextKernels.Compare(left.Text, right.Text)
        : _keyType == ColumnType.Number ? left.Number.CompareTo(right.Number)
        : left.Whole.CompareTo(right.Whole);

    private readonly record struct Cell(long Whole, double Number, byte[]? Text, bool IsEmbedded)
    {
        public static Cell Of(Chunk chunk, int row) => chunk is TextChunk texts
            ? new(0, 0, texts.GetUtf8(row).ToArray(), texts.IsEmbedded(row))
            : new(((NumericChunk)chunk).GetInt64(row), ((NumericChunk)chunk).GetDouble(row), null, false);
    }
}
