using System.Buffers;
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
    /// <summary>With a dictionary, each distinct text is tested once and the rows are then filtered by code.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Keep(Span<ulong> mask, TextChunk chunk, TextTest test, Scratch scratch, VectorWidth width)
    {
        Masks.KeepPresent(mask, chunk);
        if (chunk.Codes is not { } codes || Bits.Count(mask) < chunk.Pool.Count)
        {
            Masks.Keep(mask, row => test(chunk.GetUtf8(row)));
            return;
        }

        var passes = scratch.Take<byte>(chunk.Pool.Count).Span;
        for (int entry = 0; entry < passes.Length; entry++)
        {
            passes[entry] = test(chunk.Pool[entry]) ? (byte)1 : (byte)0;
        }

        int first = passes.IndexOf((byte)1), last = passes.LastIndexOf((byte)1);
        if (first < 0)
        {
            mask.Clear();
        }
        else if (!passes[first..last].Contains((byte)0))
        {
            new ValueRange(first, last, first, last).Narrow(mask, codes, width);
        }
        else
        {
            var verdicts = scratch.Take<byte>(chunk.Length).Span;
            Gather.Copy(passes, Widening.As<int>(codes, scratch), verdicts);
            CompareKernels.KeepBetween<byte>(verdicts, 1, 1, mask, width);
        }
    }

    public static TextTest For(ComparisonKind kind, string value)
    {
        byte[] other = Encoding.UTF8.GetBytes(value);
        return kind == ComparisonKind.Equal ? text => text.SequenceEqual(other) : text => Holds(kind, Compare(text, other));
    }

    public static TextTest For(TextMatch match)
    {
        if (match.IgnoreCase)
        {
            return text => MatchesIgnoringCase(text, match);
        }

        byte[] pattern = Encoding.UTF8.GetBytes(match.Pattern);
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
