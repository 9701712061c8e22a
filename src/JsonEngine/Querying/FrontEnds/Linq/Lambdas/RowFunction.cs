using System.Numerics;
using System.Runtime.CompilerServices;
using JsonEngine.CompilerServices;
using JsonEngine.Querying.Handles;
using JsonEngine.Querying.Linq;

namespace JsonEngine.Querying.Lambdas;

/// <summary>A lambda as a function of the rows of one segment, for one thread.</summary>
/// <typeparam name="T">What the plan keeps its values as.</typeparam>
internal abstract class RowFunction<T>
    where T : unmanaged, INumber<T>
{
    public abstract T? At(RowCursor row);

    /// <summary>Fills in the values of the rows in <paramref name="present"/>, and clears the bits of those that have none.</summary>
    public abstract void Each(RowReader reader, Span<ulong> present, Span<T> values);
}

/// <summary><paramref name="refill"/> may overwrite the item of the row before, so the lambda must keep nothing of it.</summary>
internal sealed class RowFunction<TItem, TValue, T>(Func<RowCursor, TItem?, TItem> refill, Func<TItem, TValue> lambda) : RowFunction<T>
    where T : unmanaged, INumber<T>
{
    private TItem? _item;

    public override T? At(RowCursor row) => PlainValues.ToStored<TValue, T>(lambda(_item = refill(row, _item)));

    // Inside its caller, the JIT has no budget left to inline anything into the loop.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public override void Each(RowReader reader, Span<ulong> present, Span<T> values)
    {
        var (fill, call, item) = (refill, lambda, _item);
        for (int word = 0; word < present.Length; word++)
        {
            ulong missing = 0;
            for (ulong bits = present[word]; bits != 0; bits &= bits - 1)
            {
                int row = (word << 6) + BitOperations.TrailingZeroCount(bits);
                var value = PlainValues.ToStored<TValue, T>(call(item = fill(new RowCursor(reader, row), item)));
                values[row] = value.GetValueOrDefault();
                missing |= (value.HasValue ? 0UL : 1UL) << row;
            }

            present[word] &= ~missing;
        }
    }
}
