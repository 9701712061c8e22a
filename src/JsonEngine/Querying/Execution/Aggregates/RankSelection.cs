using System.Numerics;
using System.Runtime.CompilerServices;

namespace JsonEngine.Querying.Aggregates;

/// <summary>
/// Finds values by rank in linear time by partitioning them in place. It remembers its cuts, so the next percentile of
/// the same values starts from what the last one did.
/// </summary>
internal sealed class RankSelection
{
    private const int SortBelow = 32;

    // Indexes with nothing greater before them and nothing less from them on. Null when everything is sorted.
    private readonly List<int>? _cuts;

    public RankSelection(Span<double> values, bool sortAll)
    {
        // NaN is ordered first, which only the library's sort does.
        if (sortAll || values.Length < SortBelow || values.Contains(double.NaN))
        {
            values.Sort();
        }
        else
        {
            _cuts = [0, values.Length];
        }
    }

    public double ValueAt(Span<double> values, int rank)
    {
        if (_cuts is null)
        {
            return values[rank];
        }

        int start = _cuts.Where(cut => cut <= rank).Max(), end = _cuts.Where(cut => cut > rank).Min();
        for (int tries = 2 * BitOperations.Log2((uint)values.Length); end - start >= SortBelow && tries > 0; tries--)
        {
            var range = values[start..end];
            double a = range[range.Length / 4], b = range[range.Length / 2], c = range[^(range.Length / 4)];
            double pivot = Math.Max(Math.Min(a, b), Math.Min(Math.Max(a, b), c));
            int cut = start + MoveToFront(range, Math.BitDecrement(pivot));
            if (cut == start || double.IsNegativeInfinity(pivot))
            {
                // The pivot is the least value, so split off its copies instead.
                cut = start + MoveToFront(range, pivot);
                if (rank < cut)
                {
                    return pivot;
                }
            }

            _cuts.Add(cut);
            (start, end) = rank < cut ? (start, cut) : (cut, end);
        }

        values[start..end].Sort();
        return values[rank];
    }

    // Swaps every value and only then decides whether it stays in front: there is no branch to mispredict.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int MoveToFront(Span<double> values, double atMost)
    {
        int front = 0;
        for (int i = 0; i < values.Length; i++)
        {
            double value = values[i];
            values[i] = values[front];
            values[front] = value;
            front += value <= atMost ? 1 : 0;
        }

        return front;
    }
}
