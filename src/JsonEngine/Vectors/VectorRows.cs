using System.Numerics;

namespace JsonEngine.Vectors;

/// <summary>
/// What an index holds at one moment. A search keeps the instance that it started with: an add writes only past <see cref="Length"/>,
/// and a removal copies the masks.
/// </summary>
/// <param name="Blocks">The blocks, with room to grow.</param>
/// <param name="Live">Per block, one bit for each row that was added and not removed.</param>
/// <param name="Length">The rows in use, removed ones included.</param>
/// <param name="Count">The live rows.</param>
/// <param name="NextId">One more than the largest id ever added.</param>
internal sealed record VectorRows(VectorBlock[] Blocks, ulong[] Live, int Length, int Count, long NextId)
{
    public static VectorRows Empty { get; } = new([], [], 0, 0, 0);

    public int BlockCount => BlocksFor(Length);

    public static int BlocksFor(long rows) => (int)((rows + VectorBlock.Rows - 1) / VectorBlock.Rows);

    /// <summary>The live rows of a block. The array is shared with later instances, so bits past the end are masked off.</summary>
    public ulong LiveIn(int block) => Live[block] & FirstBits(Length - (block * VectorBlock.Rows));

    public static ulong FirstBits(int count) => count >= VectorBlock.Rows ? ulong.MaxValue : (1UL << count) - 1;

    public IEnumerable<int> LiveRows()
    {
        for (int block = 0; block < BlockCount; block++)
        {
            for (ulong live = LiveIn(block); live != 0; live &= live - 1)
            {
                yield return (block * VectorBlock.Rows) + BitOperations.TrailingZeroCount(live);
            }
        }
    }

    public long IdOf(int row) => Blocks[row / VectorBlock.Rows].Ids[row % VectorBlock.Rows];

    /// <summary>Copies the live rows, with no gaps, into blocks that the caller supplies, and yields each when it is filled.</summary>
    public IEnumerable<VectorBlock> Pack(Func<VectorBlock> nextBlock)
    {
        foreach (int[] rows in LiveRows().Chunk(VectorBlock.Rows))
        {
            var target = nextBlock();
            for (int i = 0; i < rows.Length; i++)
            {
                Blocks[rows[i] / VectorBlock.Rows].CopyRow(rows[i] % VectorBlock.Rows, target, i);
            }

            yield return target;
        }
    }

    public static VectorRows Packed(VectorBlock[] blocks, int count, long nextId) =>
        new(blocks, [.. blocks.Select(_ => ulong.MaxValue)], count, count, nextId);
}
