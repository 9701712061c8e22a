namespace JsonEngine.Input;

/// <summary>A reusable buffer with room after its capacity for a line break and <see cref="Lines.Padding"/>.</summary>
internal sealed class LineBuffer
{
    /// <summary>How much is read at once: little enough to be parsed while it is still in the core's own cache.</summary>
    public const int WindowBytes = 128 << 10;

    private const int Spare = 1 + Lines.Padding;

    public LineBuffer(int capacity = WindowBytes) => Bytes = GC.AllocateUninitializedArray<byte>(capacity + Spare);

    public LineBuffer(byte[] lent) => Bytes = Lent = lent;

    public byte[] Bytes { get; private set; }

    /// <summary>The array that it began with, if that is to be given back.</summary>
    public byte[]? Lent { get; }

    public int Capacity => Bytes.Length - Spare;

    /// <summary>Grows in large steps, which leave little garbage on the way to a line at the limit.</summary>
    public void Reserve(int needed, int keep, int limit)
    {
        if (needed > Capacity)
        {
            long size = Math.Max(needed, Capacity * 8L);
            var larger = GC.AllocateUninitializedArray<byte>((int)(size * 2 > limit ? Math.Max(limit, needed) : size) + Spare);
            Bytes.AsSpan(0, keep).CopyTo(larger);
            Bytes = larger;
        }
    }
}
