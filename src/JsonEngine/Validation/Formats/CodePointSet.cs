namespace JsonEngine.Validation;

/// <summary>A set of code points, which a .NET pattern can only spell as UTF-16 units.</summary>
internal sealed class CodePointSet
{
    public const int LastCodePoint = 0x10FFFF;

    public CodePointSet(IEnumerable<(int First, int Last)> ranges)
    {
        foreach ((int first, int last) in ranges.OrderBy(range => range.First))
        {
            if (Ranges.Count > 0 && first <= Ranges[^1].Last + 1)
            {
                Ranges[^1] = (Ranges[^1].First, Math.Max(last, Ranges[^1].Last));
            }
            else
            {
                Ranges.Add((first, last));
            }
        }
    }

    /// <summary>In order, with a gap between any two.</summary>
    public List<(int First, int Last)> Ranges { get; } = [];

    public CodePointSet Complement() => new(Ranges
        .Select(range => range.Last + 1).Prepend(0)
        .Zip(Ranges.Select(range => range.First - 1).Append(LastCodePoint), (first, last) => (first, last))
        .Where(gap => gap.first <= gap.last));

    /// <summary>One term that matches one code point of the set. It needs no backtracking.</summary>
    public string ToPattern()
    {
        // Text has no lone surrogates, and half a pair must not match.
        string basic = string.Concat(Within(0, 0xD7FF).Concat(Within(0xE000, 0xFFFF)).Select(Units));
        IEnumerable<string> pairs = Within(0x10000, LastCodePoint).SelectMany(SplitByHighSurrogate)
            .GroupBy(part => part.High, (high, parts) => (High: high, Lows: string.Concat(parts.Select(part => Units(part.Lows)))))
            .GroupBy(row => row.Lows, (lows, rows) =>
                $"[{string.Concat(new CodePointSet(rows.Select(row => (row.High, row.High))).Ranges.Select(Units))}][{lows}]");
        string single = basic.Length == 0 ? @"[^\s\S]" : $"[{basic}]";
        return Ranges is [.., { Last: > char.MaxValue }] ? $"(?:{single}|{string.Join("|", pairs)})" : single;
    }

    private static string Units((int First, int Last) range) =>
        range.First == range.Last ? $@"\u{range.First:X4}" : $@"\u{range.First:X4}-\u{range.Last:X4}";

    private static IEnumerable<(int High, (int, int) Lows)> SplitByHighSurrogate((int First, int Last) range)
    {
        for (int first = range.First; first <= range.Last; first = (first | 0x3FF) + 1)
        {
            int last = Math.Min(first | 0x3FF, range.Last);
            yield return (0xD800 + ((first - 0x10000) >> 10), (0xDC00 + (first & 0x3FF), 0xDC00 + (last & 0x3FF)));
        }
    }

    private IEnumerable<(int First, int Last)> Within(int low, int high) => Ranges
        .Where(range => range.Last >= low && range.First <= high)
        .Select(range => (Math.Max(range.First, low), Math.Min(range.Last, high)));
}
