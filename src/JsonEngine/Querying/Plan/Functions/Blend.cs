using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using JsonEngine.Columns;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Functions;

/// <summary>Takes each row's value from one of two arms, by a bitmap and without a branch.</summary>
internal static class Blend
{
    /// <summary>The type that holds the values of both, or null if there is none. A null literal goes with anything.</summary>
    public static ColumnType? CommonType(Expr first, Expr second) =>
        (first is Literal { Value: null } ? second.Type : first.Type, second is Literal { Value: null } ? first.Type : second.Type) switch
        {
            (ColumnType.List or ColumnType.Object, _) or (_, ColumnType.List or ColumnType.Object) => null,
            var (a, b) when a.IsText() && b.IsText() => ColumnType.Text,
            var (a, b) when a == b => a,
            var (a, b) when a.IsNumeric() && b.IsNumeric() => ColumnType.Number,
            var (a, _) when first is Literal { Value: null } && second is Literal { Value: null } => a,
            _ => null,
        };

    public static ColumnType TypeOf(Expr first, Expr second) =>
        CommonType(first, second) ?? throw new QueryException($"{first} and {second} have no type in common.");

    public static Chunk Of(ColumnType type, ReadOnlySpan<ulong> takeFirst, Arm first, Arm second, Evaluator rows)
    {
        int count = rows.Segment.RowCount;
        var present = rows.Scratch.Take<ulong>(takeFirst.Length);
        var words = present.Span;
        ReadOnlySpan<ulong> a = first.Validity, b = second.Validity;
        for (int word = 0; word < words.Length; word++)
        {
            words[word] = (takeFirst[word] & (a.IsEmpty ? ~0UL : a[word])) | (~takeFirst[word] & (b.IsEmpty ? ~0UL : b[word]));
        }

        Bits.ClearTail(words, count);
        int presentCount = Bits.Count(words);
        ReadOnlyMemory<ulong> validity = presentCount < count ? present : default;
        return presentCount == 0 ? new NullChunk(count)
            : type == ColumnType.Text ? Texts(takeFirst, first.Values as TextChunk, second.Values as TextChunk, validity, rows)
            : type == ColumnType.Number ? Numbers<double, long>(takeFirst, first, second, validity, rows)
            : first.FitsInt32 && second.FitsInt32 ? Numbers<int, int>(takeFirst, first, second, validity, rows)
            : Numbers<long, long>(takeFirst, first, second, validity, rows);
    }

    private static NumericChunk<T> Numbers<T, TBits>(
        ReadOnlySpan<ulong> takeFirst, Arm first, Arm second, ReadOnlyMemory<ulong> validity, Evaluator rows)
        where T : unmanaged, INumber<T>, IMinMaxValue<T>
        where TBits : unmanaged, IBinaryInteger<TBits>
    {
        var result = rows.Scratch.Take<T>(rows.Segment.RowCount);
        var bounds = new Bounds<T>();
        Select(takeFirst, BitsOf(first, ref bounds), BitsOf(second, ref bounds), MemoryMarshal.Cast<T, TBits>(result.Span));
        return new NumericChunk<T>(result, validity, bounds.Min, bounds.Max);

        ReadOnlySpan<TBits> BitsOf(Arm arm, scoped ref Bounds<T> bounds)
        {
            if (arm.Values is not NumericChunk numbers)
            {
                return new TBits[1];
            }

            numbers.Accept(ref bounds);
            return MemoryMarshal.Cast<T, TBits>(Widening.As<T>(numbers, rows.Scratch));
        }
    }

    private static TextChunk Texts(
        ReadOnlySpan<ulong> takeFirst, TextChunk? first, TextChunk? second, ReadOnlyMemory<ulong> validity, Evaluator rows)
    {
        var texts = new TextInterner();
        int count = rows.Segment.RowCount;
        if (first is { Codes: null } || second is { Codes: null })
        {
            for (int row = 0; row < count; row++)
            {
                texts.Append((Bits.Get(takeFirst, row) ? first : second) is { } arm && !arm.IsNull(row) ? arm.GetUtf8(row) : []);
            }

            return new TextChunk(texts.ToPool(), null, validity);
        }

        var codes = rows.Scratch.Take<int>(count);
        Select(takeFirst, CodesOf(first), CodesOf(second), codes.Span);
        return new TextChunk(texts.ToPool(), new NumericChunk<int>(codes, validity, 0, texts.Count - 1), validity);

        ReadOnlySpan<int> CodesOf(TextChunk? arm)
        {
            int[] entries = new int[arm?.Pool.Count ?? 1];
            for (int entry = 0; arm is not null && entry < entries.Length; entry++)
            {
                entries[entry] = texts.Intern(arm.Pool[entry]);
            }

            if (entries.Length == 1)
            {
                return entries;
            }

            var renumbered = rows.Scratch.Take<int>(count).Span;
            Gather.Copy(entries, Widening.As<int>(arm!.Codes!, rows.Scratch), renumbered);
            return renumbered;
        }
    }

    /// <summary>An arm of one value stands for all rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Select<T>(ReadOnlySpan<ulong> takeFirst, ReadOnlySpan<T> first, ReadOnlySpan<T> second, Span<T> result)
        where T : unmanaged, IBinaryInteger<T>
    {
        Debug.Assert(Unsafe.SizeOf<T>() * 8 >= Vector<T>.Count, "A lane holds the bits of all lanes.");
        Span<T> lanes = stackalloc T[Vector<T>.Count];
        for (int lane = 0; lane < lanes.Length; lane++)
        {
            lanes[lane] = T.One << lane;
        }

        Vector<T> laneBits = new(lanes), onlyFirst = new(first[0]), onlySecond = new(second[0]);
        ReadOnlySpan<Vector<T>> firsts = MemoryMarshal.Cast<T, Vector<T>>(first), seconds = MemoryMarshal.Cast<T, Vector<T>>(second);
        var results = MemoryMarshal.Cast<T, Vector<T>>(result);
        for (int index = 0, at = 0; index < results.Length; index++, at += Vector<T>.Count)
        {
            var taken = Vector.Equals(new Vector<T>(T.CreateTruncating(takeFirst[at >> 6] >> at)) & laneBits, laneBits);
            results[index] =
                Vector.ConditionalSelect(taken, firsts.IsEmpty ? onlyFirst : firsts[index], seconds.IsEmpty ? onlySecond : seconds[index]);
        }

        for (int row = results.Length * Vector<T>.Count; row < result.Length; row++)
        {
            var arm = Bits.Get(takeFirst, row) ? first : second;
            result[row] = arm[Math.Min(row, arm.Length - 1)];
        }
    }

    /// <summary>The values to choose from. A constant number is a chunk of one row, so that it is never written out for each.</summary>
    internal readonly record struct Arm(Chunk Values)
    {
        public ReadOnlySpan<ulong> Validity => Values.Validity.Span;

        public bool FitsInt32 => Values is not NumericChunk<long> wide || (wide.Min >= int.MinValue && wide.Max <= int.MaxValue);

        public static Arm Of(Expr value, Evaluator rows, ReadOnlyMemory<ulong> taken) => new(value switch
        {
            Literal { Value: long whole } => new NumericChunk<long>(new[] { whole }, default, whole, whole),
            Literal { Value: double number } => new NumericChunk<double>(new[] { number }, default, number, number),
            _ => Masks.IsEmpty(taken.Span) ? new NullChunk(rows.Segment.RowCount) : rows.Evaluate(value, taken),
        });
    }

    private struct Bounds<TWide>() : INumericVisitor
        where TWide : unmanaged, INumber<TWide>, IMinMaxValue<TWide>
    {
        public TWide Min { get; private set; } = TWide.MaxValue;

        public TWide Max { get; private set; } = TWide.MinValue;

        public void Visit<T>(NumericChunk<T> chunk)
            where T : unmanaged, INumber<T>, IMinMaxValue<T> =>
            (Min, Max) = (TWide.Min(Min, TWide.CreateTruncating(chunk.Min)), TWide.Max(Max, TWide.CreateTruncating(chunk.Max)));
    }
}
