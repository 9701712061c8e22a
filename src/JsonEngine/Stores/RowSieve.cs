using JsonEngine.Columns;
using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;
using JsonEngine.Simd;

namespace JsonEngine.Stores;

/// <summary>The first rows of a sort, as far as its first key tells.</summary>
internal sealed record FirstRows(ColumnInfo Key, bool IsDescending, int Count);

/// <summary>Keeps the rows that pass some tests and, of those, the ones that may yet be among the first of a sort.</summary>
internal sealed class RowSieve(TableSchema schema, IReadOnlySet<int> columns, List<Expr> tests, FirstRows? first, VectorWidth width)
    : IRowSieve
{
    /// <summary>The highest ranks so far, the lowest of them on top.</summary>
    private readonly PriorityQueue<byte, long> _best = new();

    /// <summary>A row of lower rank has enough rows before it. One of this very rank may still win by a later key or its place.</summary>
    private long _bar = long.MinValue;

    public IReadOnlySet<int> Columns => columns;

    public bool Learns => first is not null;

    public ulong[] Keep(Segment segment)
    {
        var rows = RowBatch.All(segment);
        if (tests.Count > 0)
        {
            using var scratch = new Scratch();
            var values = new Evaluator(schema, segment, scratch, width);
            tests.ForEach(test => Conditions.Narrow(values, test, rows.Mask));
        }

        if (first is not null)
        {
            KeepFirst(segment[first.Key.Index], first, rows.Mask);
        }

        return rows.Mask;
    }

    public void Restart() => _best.Clear();

    // The earlier a row sorts, the higher its rank. A missing value is the least.
    private static long RankOf(Chunk keys, int row, FirstRows order)
    {
        long value = keys is not NumericChunk numbers || keys.IsNull(row) ? long.MinValue
            : order.Key.Type != ColumnType.Number ? numbers.GetInt64(row)
            : BitConverter.DoubleToInt64Bits(numbers.GetDouble(row) + 0.0) is var bits && bits < 0 ? bits ^ long.MaxValue
            : bits;
        return order.IsDescending ? value : ~value;
    }

    private void KeepFirst(Chunk keys, FirstRows order, ulong[] mask)
    {
        long bar = Volatile.Read(ref _bar);
        List<(int Row, long Rank)> hopeful = [];
        for (int row = 0; row < keys.Length; row++)
        {
            if (Bits.Get(mask, row) && RankOf(keys, row, order) is var rank && rank >= bar)
            {
                hopeful.Add((row, rank));
            }
        }

        lock (_best)
        {
            foreach (var (_, rank) in hopeful)
            {
                if (_best.Count < order.Count)
                {
                    _best.Enqueue(0, rank);
                }
                else
                {
                    _best.EnqueueDequeue(0, rank);
                }
            }

            bar = _bar = _best.Count == order.Count && _best.TryPeek(out _, out long lowest) ? Math.Max(_bar, lowest) : _bar;
        }

        Array.Clear(mask);
        foreach (var (row, _) in hopeful.Where(candidate => candidate.Rank >= bar))
        {
            Bits.Set(mask, row);
        }
    }
}
