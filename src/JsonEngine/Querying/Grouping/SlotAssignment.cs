using System.Numerics;
using System.Numerics.Tensors;
using JsonEngine.Columns;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Grouping;

/// <summary>
/// Gives the rows of one segment a slot each, the same for equal keys. Dictionary codes and small integers are their own
/// slot, and several keys combine like the digits of a number, so the usual keys are never hashed.
/// </summary>
internal static class SlotAssignment
{
    public static GroupedRows Assign(IReadOnlyList<Expr> keys, IReadOnlyList<Chunk> chunks, Selection rows, Scratch scratch)
    {
        // Every accumulator clears and merges each slot, used or not, so there should not be many more slots than rows.
        int slotLimit = Math.Max(1024, rows.Count);
        var slots = scratch.Take<int>(keys.Count == 0 ? 0 : rows.Count);
        int slotCount = 1;
        for (int key = 0; key < keys.Count; key++)
        {
            var codes = key == 0 ? slots.Span : scratch.Take<int>(rows.Count).Span;
            int codeCount = Encode(keys[key], chunks[key], rows, slotLimit, codes, scratch);
            slotCount = key == 0 ? codeCount : Combine(slots.Span, slotCount, codes, codeCount, slotLimit, scratch);
        }

        return new GroupedRows(rows, slots, slotCount, scratch);
    }

    private static int Encode(Expr key, Chunk chunk, Selection rows, int slotLimit, Span<int> codes, Scratch scratch)
    {
        var direct = new DirectCodes(rows, slotLimit, codes);
        (chunk is TextChunk { Embedded.IsEmpty: true } texts ? texts.Codes : chunk as NumericChunk)?.Accept(ref direct);
        if (direct.Count > 0)
        {
            rows.MarkMissing(chunk, codes, direct.Count);
            return direct.Count + (chunk.HasNulls ? 1 : 0);
        }

        var dictionary = KeyDictionary.For(key);
        dictionary.Identify(chunk, rows, scratch).Span.CopyTo(codes);
        return dictionary.IdLimit;
    }

    private static int Combine(Span<int> slots, int slotCount, ReadOnlySpan<int> codes, int codeCount, int slotLimit, Scratch scratch)
    {
        if ((long)slotCount * codeCount <= slotLimit)
        {
            TensorPrimitives.MultiplyAdd(slots, codeCount, codes, slots);
            return slotCount * codeCount;
        }

        var pairs = new Int64Interner();
        pairs.Intern(slots, codes, slots, scratch);
        return pairs.Count;
    }

    private ref struct DirectCodes(Selection rows, int slotLimit, Span<int> codes) : INumericVisitor
    {
        private readonly Span<int> _codes = codes;

        /// <summary>How many codes there are; zero when the values span too much to be their own codes.</summary>
        public int Count { get; private set; }

        public void Visit<T>(NumericChunk<T> chunk)
            where T : unmanaged, INumber<T>, IMinMaxValue<T>
        {
            long min = long.CreateTruncating(chunk.Min);
            ulong span = (ulong)(long.CreateTruncating(chunk.Max) - min);
            if (typeof(T) == typeof(double) || span >= (ulong)slotLimit)
            {
                return;
            }

            // The difference is small, so the low 32 bits of each value are enough.
            TensorPrimitives.ConvertTruncating(rows.Pick(chunk.Values.Span), _codes);
            if (min != 0)
            {
                TensorPrimitives.Subtract(_codes, (int)min, _codes);
            }

            Count = (int)span + 1;
        }
    }
}
