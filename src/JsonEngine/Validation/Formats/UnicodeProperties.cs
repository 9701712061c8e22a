using System.Collections.Concurrent;
using System.Globalization;
using System.Text.RegularExpressions;

namespace JsonEngine.Validation;

/// <summary>What <c>\p{...}</c> names: a general category, a script or a binary property.</summary>
internal static class UnicodeProperties
{
    private static readonly ConcurrentDictionary<string, CodePointSet> Found = new();

    /// <exception cref="NotSupportedException">The property is not known here.</exception>
    public static CodePointSet Find(string name) => Found.GetOrAdd(name, static name => name.Split('=') switch
    {
        ["Script" or "sc", var script] => Read($"sc={script}"),
        ["General_Category" or "gc", var category] => Read(category),
        [var plain] => Read(plain) ?? Block(plain),
        _ => null,
    } ?? throw new NotSupportedException(
        $"The Unicode property \\p{{{name}}} is not supported. General categories, Script and the common binary properties are."));

    private static CodePointSet? Read(string name)
    {
        int start = UnicodeRanges.Table.IndexOf($"|{name}|", StringComparison.Ordinal);
        if (start < 0)
        {
            return null;
        }

        start = UnicodeRanges.Table.IndexOf(':', start) + 1;
        int[] steps =
        [
            .. UnicodeRanges.Table[start..UnicodeRanges.Table.IndexOf(';', start)]
                .Split([' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries)
                .Select(step => int.Parse(step, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture)),
        ];
        List<(int, int)> ranges = [];
        for (int i = 0, next = 0; i < steps.Length; next += steps[i] + steps[i + 1], i += 2)
        {
            ranges.Add((next + steps[i], next + steps[i] + steps[i + 1] - 1));
        }

        return new(ranges);
    }

    // A schema that was exported from a C# class may name a block as .NET does, such as IsGreek.
    private static CodePointSet? Block(string name)
    {
        try
        {
            var block = new Regex($@"\p{{{name}}}");
            return new(Enumerable.Range(0, char.MaxValue + 1).Where(unit => block.IsMatch($"{(char)unit}")).Select(unit => (unit, unit)));
        }
        catch (ArgumentException)
        {
            return null;
        }
    }
}
