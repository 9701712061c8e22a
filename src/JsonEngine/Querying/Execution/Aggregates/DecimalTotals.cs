using System.Globalization;
using System.Runtime.CompilerServices;
using JsonEngine.Columns;
using JsonEngine.Querying.Grouping;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;
using static JsonEngine.Querying.Functions.PackedDecimals;

namespace JsonEngine.Querying.Aggregates;

/// <summary>
/// Sums and averages of <see cref="Functions.PackedDecimals"/>, as text. That is empty where a loop over the decimals could have rounded,
/// and is otherwise what the loop gives, scale and all.
/// </summary>
internal sealed class DecimalTotals : Accumulator
{
    // A decimal has 96 bits.
    private const double MostExact = 7e28;

    private Total[] _totals = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Fill(Chunk? values, GroupedRows rows)
    {
        var words = Widening.As<long>((NumericChunk)values!, rows.Scratch, rows.Rows);
        var slots = rows.Slots[..words.Length];
        var totals = _totals = rows.Scratch.Filled<Total>(rows.SlotCount);
        for (int i = 0; i < words.Length;)
        {
            // Rows of one slot and scale are added up in registers, as many as cannot overflow there.
            int slot = slots[i], scale = (int)words[i] & ScaleMask, start = i, end = Math.Min(words.Length, i + 512), shown = 0;
            long sum = 0, magnitudes = 0;
            do
            {
                long digits = words[i] >> DigitsShift;
                (sum, magnitudes) = (sum + digits, magnitudes + (digits ^ (digits >> 63)));
                shown = Math.Max(shown, (int)words[i] >> ScaleBits & ScaleMask);
            }
            while (++i < end && ((slots[i] ^ slot) | (((int)words[i] & ScaleMask) ^ scale)) == 0);

            totals[slot].Add(new(sum, magnitudes + i - start, i - start, scale, shown));
        }
    }

    public override void Merge(Accumulator other, ReadOnlySpan<int> targets)
    {
        for (int slot = 0; slot < targets.Length; slot++)
        {
            if (targets[slot] >= 0)
            {
                _totals[targets[slot]].Add(((DecimalTotals)other)._totals[slot]);
            }
        }
    }

    public override void Reserve(int groups) => Growth.Ensure(ref _totals, groups);

    public override Chunk Finish(AggregateCall call, int groups)
    {
        var figures = new ChunkBuilder(ColumnType.Text);
        foreach (var total in _totals.AsSpan(0, groups))
        {
            if (total.Count == 0 && call.Kind == AggregateKind.Average)
            {
                figures.AddNull();
            }
            else
            {
                decimal? figure = call.Kind == AggregateKind.Average ? total.Sum / total.Count : total.Sum;
                figures.Add(figure?.ToString(CultureInfo.InvariantCulture) ?? "");
            }
        }

        return figures.Build();
    }

    /// <summary><paramref name="Magnitudes"/> is at least the sum of the digits' absolute values, which no running sum exceeds.</summary>
    private record struct Total(Int128 Digits, double Magnitudes, long Count, int Scale, int Shown)
    {
        public readonly decimal? Sum
        {
            get
            {
                if (Scale > MostScale || Magnitudes > MostExact)
                {
                    return null;
                }

                var digits = Int128.Abs(Digits) / PowersOfTen[Scale - Shown];
                return new((int)digits, (int)(digits >> 32), (int)(digits >> 64), Int128.IsNegative(Digits), (byte)Shown);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(Total other)
        {
            if (other.Scale != Scale)
            {
                Widen(other.Scale);
                other.Widen(Scale);
            }

            this = new(Digits + other.Digits, Magnitudes + other.Magnitudes, Count + other.Count, Scale, Math.Max(Shown, other.Shown));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void Widen(int scale)
        {
            if (scale > Scale)
            {
                long factor = scale > MostScale ? 1 : PowersOfTen[scale - Scale];
                (Digits, Magnitudes, Scale) = (Digits * factor, Magnitudes * factor, scale);
            }
        }
    }
}
