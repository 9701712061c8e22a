using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Text;
using JsonEngine.Columns;
using JsonEngine.Querying.Plan;
using JsonEngine.Simd;

namespace JsonEngine.Querying.Kernels;

internal delegate bool TextTest(ReadOnlySpan<byte> utf8);

/// <summary>Tests on UTF-8 text that answer as .NET's ordinal string operations do.</summary>
internal static class TextKernels
{
    /// <summary>
    /// With a dictionary, each distinct text is tested once and the rows are then filtered by code. Where only texts that contain a
    /// <paramref name="needle"/> can pass, all the texts are searched for it in one go.
    /// </summary>
    public static void Keep(Span<ulong> mask, TextChunk chunk, TextTest test, Scratch scratch, VectorWidth width, string? needle = null)
    {
        Masks.KeepPresent(mask, chunk);

        // A few texts are judged one by one sooner than a search is set up, or the rows are counted.
        bool areFew = chunk.Pool.Count <= 16, searches = needle?.Length > 1 && !areFew;
        int rows = areFew ? chunk.Pool.Count : Bits.Count(mask);
        if (searches ? rows < chunk.Pool.Count / 4 : chunk.Codes is null || rows < chunk.Pool.Count)
        {
            KeepEach(mask, chunk, test);
            return;
        }

        var verdicts = scratch.Filled<byte>(chunk.Pool.Count).AsSpan(0, chunk.Pool.Count);
        Judge(chunk.Pool, test, searches ? Encoding.UTF8.GetBytes(needle!) : [], verdicts);
        if (chunk.Codes is { } codes)
        {
            CodeKernels.KeepListed(mask, codes, verdicts, 0, scratch, width);
        }
        else
        {
            CompareKernels.KeepBetween<byte>(verdicts, 1, 1, mask, width);
        }
    }

    /// <summary>A number for each text: once for each entry of a dictionary, and otherwise for each <paramref name="live"/> row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static NumericChunk Measure(TextChunk texts, Func<ReadOnlySpan<byte>, int> measure, ReadOnlySpan<ulong> live, Scratch scratch)
    {
        var byEntry = scratch.Take<int>(texts.Pool.Count);
        var numbers = byEntry.Span;
        var bytes = texts.Pool.Bytes.Span;
        var starts = texts.Pool.Offsets.Span;
        for (int entry = 0; entry < numbers.Length; entry++)
        {
            bool isWanted = texts.Codes is not null || live.IsEmpty || Bits.Get(live, entry);
            numbers[entry] = isWanted ? measure(bytes[starts[entry]..starts[entry + 1]]) : 0;
        }

        var byRow = texts.Codes is null ? byEntry : scratch.Take<int>(texts.Length);
        if (texts.Codes is { } codes)
        {
            Gather.Copy(numbers, Widening.As<int>(codes, scratch), byRow.Span);
        }

        ArithmeticKernels.ZeroMissing(byRow.Span, texts.Validity.Span);
        return NumericChunks.Wrap<int>(byRow, texts.Validity);
    }

    /// <summary>The pool entry of each selected row.</summary>
    public static ReadOnlySpan<int> EntriesOf(TextChunk texts, Selection rows, Scratch scratch) =>
        texts.Codes is null ? rows.Rows : Widening.As<int>(texts.Codes, scratch, rows);

    public static TextTest For(ComparisonKind kind, string value)
    {
        byte[] other = Encoding.UTF8.GetBytes(value);
        return kind == ComparisonKind.Equal ? text => text.SequenceEqual(other) : text => Holds(kind, Compare(text, other));
    }

    public static TextTest For(TextMatch match)
    {
        byte[] pattern = Encoding.UTF8.GetBytes(match.Pattern);
        if (match.IgnoreCase)
        {
            return !Ascii.IsValid(pattern) ? text => MatchesIgnoringCase(text, match) : match.Kind switch
            {
                TextMatchKind.Equals => text => Ascii.EqualsIgnoreCase(text, pattern),
                TextMatchKind.Contains => text => CaselessSearch.Contains(text, pattern),
                TextMatchKind.StartsWith => text => Ascii.EqualsIgnoreCase(text[..Math.Min(text.Length, pattern.Length)], pattern),
                _ => text => Ascii.EqualsIgnoreCase(text[Math.Max(text.Length - pattern.Length, 0)..], pattern),
            };
        }

        return match.Kind switch
        {
            TextMatchKind.Equals => text => text.SequenceEqual(pattern),
            TextMatchKind.Contains => text => text.IndexOf(pattern) >= 0,
            TextMatchKind.StartsWith => text => text.StartsWith(pattern),
            _ => text => text.EndsWith(pattern),
        };
    }

    public static bool Holds(ComparisonKind kind, int order) => kind switch
    {
        ComparisonKind.Equal => order == 0,
        ComparisonKind.Less => order < 0,
        ComparisonKind.LessOrEqual => order <= 0,
        ComparisonKind.Greater => order > 0,
        _ => order >= 0,
    };

    /// <summary>Orders UTF-8 as <see cref="string.CompareOrdinal(string, string)"/> orders the same texts.</summary>
    public static int Compare(ReadOnlySpan<byte> left, ReadOnlySpan<byte> right)
    {
        int same = left.CommonPrefixLength(right);
        return same == left.Length || same == right.Length ? left.Length - right.Length : Rank(left[same]) - Rank(right[same]);
    }

    /// <summary>A byte's place in UTF-16 order, where U+E000 to U+FFFF (led by EE and EF) come after the surrogate pairs.</summary>
    public static int Rank(byte value) => value is 0xEE or 0xEF ? value + 0x10 : value;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void KeepEach(Span<ulong> mask, TextChunk chunk, TextTest test)
    {
        var bytes = chunk.Pool.Bytes.Span;
        var starts = chunk.Pool.Offsets.Span;
        for (int word = 0; word < mask.Length; word++)
        {
            for (ulong bits = mask[word]; bits != 0; bits &= bits - 1)
            {
                int row = (word << 6) + BitOperations.TrailingZeroCount(bits), entry = (int)(chunk.Codes?.GetInt64(row) ?? row);
                mask[word] ^= (test(bytes[starts[entry]..starts[entry + 1]]) ? 0UL : 1UL) << row;
            }
        }
    }

    // A find may span two texts, so it only tells which text to test next. With no needle, all are tested.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Judge(TextPool pool, TextTest test, ReadOnlySpan<byte> needle, Span<byte> verdicts)
    {
        var starts = pool.Offsets.Span;
        var bytes = pool.Bytes.Span[..starts[^1]];
        for (int entry = 0; entry < verdicts.Length; entry++)
        {
            if (!needle.IsEmpty)
            {
                int gap = bytes[starts[entry]..].IndexOf(needle);
                if (gap < 0)
                {
                    return;
                }

                for (int found = starts[entry] + gap; starts[entry + 1] <= found;)
                {
                    entry++;
                }
            }

            verdicts[entry] = test(bytes[starts[entry]..starts[entry + 1]]) ? (byte)1 : (byte)0;
        }
    }

    private static bool MatchesIgnoringCase(ReadOnlySpan<byte> utf8, TextMatch match)
    {
        char[] buffer = ArrayPool<char>.Shared.Rent(utf8.Length);
        ReadOnlySpan<char> text = buffer.AsSpan(0, Encoding.UTF8.GetChars(utf8, buffer));
        bool matches = match.Kind switch
        {
            TextMatchKind.Equals => text.Equals(match.Pattern, StringComparison.OrdinalIgnoreCase),
            TextMatchKind.Contains => text.Contains(match.Pattern, StringComparison.OrdinalIgnoreCase),
            TextMatchKind.StartsWith => text.StartsWith(match.Pattern, StringComparison.OrdinalIgnoreCase),
            _ => text.EndsWith(match.Pattern, StringComparison.OrdinalIgnoreCase),
        };
        ArrayPool<char>.Shared.Return(buffer);
        return matches;
    }
}
