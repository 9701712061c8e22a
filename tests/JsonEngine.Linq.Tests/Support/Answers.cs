using System.Collections;
using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json;

namespace JsonEngine.Linq.Tests;

/// <summary>Compares results by what they hold and not by their types, so that a long equals an int and a row view its record.</summary>
internal static class Answers
{
    /// <summary>Every plain value in a result, with the way to it.</summary>
    public static List<(string Path, object? Value)> Flatten(object? result)
    {
        List<(string, object?)> values = [];
        Add("result", result, values);
        return values;
    }

    /// <summary>Null if they agree.</summary>
    public static string? Difference(List<(string Path, object? Value)> expected, List<(string Path, object? Value)> actual) =>
        expected.Zip(actual)
        .Where(pair => pair.First.Path != pair.Second.Path || !Agree(pair.First.Value, pair.Second.Value))
        .Select(pair => $"{pair.Second}, not {pair.First}")
        .FirstOrDefault() ?? (expected.Count == actual.Count ? null : $"{actual.Count} values, not {expected.Count}");

    private static bool Agree(object? expected, object? actual) =>
        Equals(expected, actual)
            || (expected is double a && actual is double b && double.IsFinite(a - b) && Math.Abs(a - b) <= 1e-9 * Math.Abs(a));

    private static void Add(string path, object? value, List<(string, object?)> values)
    {
        if (value is null or bool or string or char or Enum or IFormattable or JsonElement)
        {
            values.Add((path, value switch
            {
                DateTimeOffset or DateTime or DateOnly => ((IFormattable)value).ToString("O", CultureInfo.InvariantCulture),
                IConvertible number and not (bool or string or char or Enum) => number.ToDouble(CultureInfo.InvariantCulture),
                JsonElement json => json.GetRawText(),
                _ => value,
            }));
            return;
        }

        foreach (var (name, part) in PartsOf(value))
        {
            Add(path + name, part, values);
        }
    }

    private static IEnumerable<(string Name, object? Part)> PartsOf(object value)
    {
        if (value is ITuple tuple)
        {
            return Enumerable.Range(0, tuple.Length).Select(index => ($"[{index}]", tuple[index]));
        }

        if (value is not IEnumerable sequence)
        {
            return value.GetType().GetProperties(BindingFlags.Public | BindingFlags.Instance)
                .Where(property => property.Name != "AdditionalProperties")
                .OrderBy(property => property.Name, StringComparer.Ordinal)
                .Select(property => ($".{property.Name}", Read(property, value)));
        }

        // Items are looked into only after the whole sequence has been read.
        var items = sequence.Cast<object?>().ToList().Select((item, index) => ($"[{index}]", item)).ToList();
        var grouping = value.GetType().GetInterfaces().FirstOrDefault(face => face.Name == typeof(IGrouping<,>).Name);
        return [(".Key", grouping is null ? null : Read(grouping.GetProperty("Key")!, value)), (".Count", items.Count), .. items];
    }

    private static object? Read(PropertyInfo property, object owner) =>
        property.GetValue(owner, BindingFlags.DoNotWrapExceptions, null, null, null);
}
