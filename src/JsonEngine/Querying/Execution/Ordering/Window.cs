using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Ordering;

/// <summary>The places of an order that are wanted: from <paramref name="Start"/> up to, but without, <paramref name="End"/>.</summary>
internal readonly record struct Window(long Start, long End)
{
    public static Window All => new(0, long.MaxValue);

    /// <summary>Whether it ends so early that keeping the best rows so far beats looking at all of them together.</summary>
    public bool IsShort => End <= 4096;

    public static Window Of(SliceNode slice) =>
        new(slice.Skip, slice.Skip + Math.Min(slice.Take ?? long.MaxValue, long.MaxValue - slice.Skip));

    public bool Overlaps(int start, int count) => start < End && start + count > Start;

    /// <summary>The same places, counted from another one.</summary>
    public Window From(int start) => new(Start - start, End - start);
}
