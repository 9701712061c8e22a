using System.Numerics;
using System.Runtime.CompilerServices;

namespace JsonEngine.Vectors;

/// <summary>
/// The k best rows for one query, shared by all threads of a search. A row is scored exactly unless even the upper bound of its estimate
/// is worse than the k-th best so far, so the result is that of scoring every row. A score is higher for a better row.
/// </summary>
internal sealed class NearestRows(VectorMetric metric, ReadOnlyMemory<float> query, double norm, int k)
{
    // Covers rounding in double precision where squared norms nearly cancel: far above 65,536 dimensions times 2^-53.
    private const double Shrink = 1 - 1e-9;

    private static readonly Comparer<(double Score, long Id)> WorstFirst =
        Comparer<(double Score, long Id)>.Create((a, b) => a.Score != b.Score ? a.Score.CompareTo(b.Score) : b.Id.CompareTo(a.Id));

    private readonly PriorityQueue<long, (double Score, long Id)> _best = new(WorstFirst);
    private readonly Lock _gate = new();
    private double _threshold = double.NegativeInfinity;

    /// <summary>Takes the estimated inner products of a block's rows with the query scaled to length 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Consider(VectorBlock block, ulong live, ReadOnlySpan<float> estimates, Func<long, bool>? filter, Span<float> scratch)
    {
        ReadOnlySpan<double> norms = block.Norms, slacks = block.Slacks;
        var bound = CurrentBound();
        if (bound.RulesOutAll(estimates, slacks, norms))
        {
            return;
        }

        for (; live != 0; live &= live - 1)
        {
            int row = BitOperations.TrailingZeroCount(live);
            if (!bound.RulesOut(estimates[row], slacks[row], norms[row]) && (filter is null || filter(block.Ids[row])))
            {
                Offer(Score(block.Read(row, scratch), norms[row]), block.Ids[row]);
                bound = CurrentBound();
            }
        }
    }

    public VectorHit[] TakeHits()
    {
        var hits = new VectorHit[_best.Count];
        while (_best.TryDequeue(out long id, out var worst))
        {
            hits[_best.Count] = new VectorHit(id, (float)(metric == VectorMetric.SquaredL2 ? -worst.Score : worst.Score));
        }

        return hits;
    }

    private double Score(ReadOnlySpan<float> vector, double vectorNorm) => metric switch
    {
        VectorMetric.SquaredL2 => -ExactMath.SquaredDistance(query.Span, vector),
        VectorMetric.InnerProduct => ExactMath.Dot(query.Span, vector),
        _ => norm * vectorNorm == 0 ? 0 : Math.Clamp(ExactMath.Dot(query.Span, vector) / (norm * vectorNorm), -1, 1),
    };

    private void Offer(double score, long id)
    {
        if (score < Volatile.Read(ref _threshold))
        {
            return;
        }

        lock (_gate)
        {
            if (_best.Count < k)
            {
                _best.Enqueue(id, (score, id));
            }
            else
            {
                _best.EnqueueDequeue(id, (score, id));
            }

            if (_best.Count == k && _best.TryPeek(out _, out var worst))
            {
                Volatile.Write(ref _threshold, worst.Score);
            }
        }
    }

    // With p the inner product of a row x with the unit query, the scores are 2|q|p - |x|^2 - |q|^2, |q|p and p / |x|.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Bound CurrentBound()
    {
        double threshold = Volatile.Read(ref _threshold);
        return metric switch
        {
            VectorMetric.SquaredL2 => new Bound(2 * norm, Shrink, 0, threshold + (Shrink * norm * norm)),
            VectorMetric.InnerProduct => new Bound(norm, 0, 0, threshold),
            _ => new Bound(1, 0, threshold, 0),
        };
    }

    /// <summary>
    /// A row x scores below the threshold if Scale * p &lt; Square * |x|^2 + Linear * |x| + Constant. A NaN rules nothing out.
    /// </summary>
    private readonly record struct Bound(double Scale, double Square, double Linear, double Constant)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool RulesOut(double estimate, double slack, double norm) =>
            Scale * (estimate + slack) < (((Square * norm) + Linear) * norm) + Constant;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool RulesOutAll(ReadOnlySpan<float> estimates, ReadOnlySpan<double> slacks, ReadOnlySpan<double> norms)
        {
            var all = Vector<long>.AllBitsSet;
            for (int row = 0; row < VectorBlock.Rows; row += Vector<float>.Count)
            {
                Vector.Widen(new Vector<float>(estimates[row..]), out var lower, out var upper);
                int next = row + Vector<double>.Count;
                all &= RulesOut(lower, new(slacks[row..]), new(norms[row..])) & RulesOut(upper, new(slacks[next..]), new(norms[next..]));
            }

            return all == Vector<long>.AllBitsSet;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private Vector<long> RulesOut(Vector<double> estimate, Vector<double> slack, Vector<double> norm) =>
            Vector.LessThan(Scale * (estimate + slack), (((Square * norm) + Vector.Create(Linear)) * norm) + Vector.Create(Constant));
    }
}
