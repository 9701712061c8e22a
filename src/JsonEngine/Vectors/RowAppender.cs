namespace JsonEngine.Vectors;

/// <summary>
/// Writes rows past the end of an index. No search sees them before <see cref="Finish"/>, so a failed add leaves no trace.
/// </summary>
internal sealed class RowAppender(VectorRows start, int dimension)
{
    private readonly float[] _scratch = new float[2 * VectorBlock.PairsOf(dimension)];
    private VectorBlock[] _blocks = start.Blocks;
    private ulong[] _live = start.Live;
    private int _added;

    public long NextId { get; private set; } = start.NextId;

    /// <summary>Returns false, and adds nothing, for a vector with a NaN or an infinity.</summary>
    public bool TryAdd(ReadOnlySpan<float> vector, long id)
    {
        double norm = ExactMath.Norm(vector);
        if (!double.IsFinite(norm))
        {
            return false;
        }

        var (block, row) = Math.DivRem(checked(start.Length + _added), VectorBlock.Rows);
        WritableBlock(block).Write(row, vector, norm, id, _scratch);
        _live[block] |= 1UL << row;
        _added++;
        NextId = Math.Max(NextId, id == long.MaxValue ? id : id + 1);
        return true;
    }

    public VectorRows Finish() => new(_blocks, _live, start.Length + _added, start.Count + _added, NextId);

    private VectorBlock WritableBlock(int index)
    {
        if (index == _blocks.Length)
        {
            Array.Resize(ref _blocks, Math.Max(4, 2 * index));
            Array.Resize(ref _live, _blocks.Length);
        }

        var block = _blocks[index] ??= new VectorBlock(dimension);
        if (block.IsReadOnly)
        {
            var copy = new VectorBlock(dimension);
            block.Bytes.CopyTo(copy.Bytes);
            _blocks = [.. _blocks];
            _blocks[index] = block = copy;
        }

        return block;
    }
}
