using System.Globalization;
using System.Text;
using JsonEngine.CompilerServices;

namespace JsonEngine.Tests.Loading;

/// <summary>Seeded records for <see cref="Sample.Schema"/>, in a style that each seed picks, and damaged copies of them.</summary>
internal sealed class RandomLines(int seed)
{
    private static readonly string[] Pieces =
    [
        "a", "gpt-4.1", "é", "日本語", "🙂", " ", "\\n", "\\\"", "\\\\", "\\/", "\\u00e9", "\\ud83d\\ude42", "\\ud83d", "\\ude42", "\\u0000",
        "{", "}", "[", ",", ":", "0123456789abcde", "0123456789abcdef0123456789abcdef0123456789abcdef0123456789abcde",
    ];

    private static readonly string[] Integers =
        ["0", "-0", "3016.0", "1e3", "120E-1", "9007199254740993", "9223372036854775807", "-9223372036854775808", "99999999", "100000000"];

    private static readonly string[] Fractions =
        [
            "0.1", "-1.5e-7", "1e300", "0.30000000000000004", "123456789012345.6",
            "2.50", "4.9e-324", "0.000000000000001", "18446744073709551616",
        ];

    private readonly Random _random = new(seed);
    private readonly bool _isShuffled = seed % 3 == 1;
    private readonly int _spacing = seed % 4;

    public byte[] Valid() => Encoding.UTF8.GetBytes(Object(Sample.Schema.Fields));

    public byte[] Mutated()
    {
        var alphabet = "\"\"\\{}[],,::  \t019-+.eEtnu/x\0\u001f\u007f"u8;
        List<byte> line = [.. Valid()];
        for (int edits = _random.Next(1, 3); edits > 0 && line.Count > 1; edits--)
        {
            int at = _random.Next(line.Count);
            byte other = OneIn(12) ? (byte)_random.Next(128, 256) : alphabet[_random.Next(alphabet.Length)];
            int removed = _random.Next(8) switch { < 2 => 0, < 6 => 1, 6 => _random.Next(12), _ => line.Count };
            line.RemoveRange(at, Math.Min(removed, line.Count - at));
            line.InsertRange(at, removed == 0 || OneIn(2) ? [other] : Array.Empty<byte>());
        }

        return [.. line];
    }

    private bool OneIn(int count) => _random.Next(count) == 0;

    private T Pick<T>(IReadOnlyList<T> items) => items[_random.Next(items.Count)];

    private string Space(bool isUsual = false) =>
        _spacing == 3 && OneIn(4) ? Pick([" ", "\t", "   "]) : _spacing == 2 && isUsual ? " " : "";

    private string Join(char open, IEnumerable<string> items, char close) =>
        $"{open}{Space()}{string.Concat(items.Select((item, index) => (index > 0 ? "," + Space(isUsual: true) : "") + item + Space()))}{close}";

    private string Member(string key, string value) => $"\"{key}\"{Space()}:{Space(isUsual: true)}{value}";

    private string Object(IReadOnlyList<Field> fields)
    {
        List<string> members = [];
        foreach (var field in fields.Where(field => field.IsRequired || !OneIn(5)))
        {
            members.AddRange(OneIn(60) ? [Member(field.Name, Any(2))] : Array.Empty<string>());
            string key = OneIn(40) ? $"\\u{(int)field.Name[0]:x4}{field.Name[1..]}" : field.Name;
            members.Add(Member(key, !field.IsRequired && OneIn(15) ? "null" : Value(field)));
            members.AddRange(OneIn(30) ? [Member($"x{_random.Next(5)}", Any(2))] : Array.Empty<string>());
        }

        return Join('{', _isShuffled ? members.OrderBy(_ => _random.Next()).ToList() : members, '}');
    }

    private string Value(Field field) => field switch
    {
        { AllowedValues: { } allowed } => $"\"{Pick(allowed)}\"",
        { IsUnixTime: true } => _random.NextInt64(OneIn(4) ? 1L << 42 : 1L << 31).ToString(CultureInfo.InvariantCulture),
        { Type: ColumnType.Integer } => Integer(),
        { Type: ColumnType.Number } => Number(),
        { Type: ColumnType.Boolean } => Pick(["true", "false"]),
        { Type: ColumnType.Time } =>
            $"\"2024-02-{(OneIn(5) ? 28 : 29)}T23:59:{_random.Next(60):00}{Pick(["", "", ".5", ".1234567"])}{Pick(["Z", "Z", "Z", "+05:30", "-08:00"])}\"",
        { Type: ColumnType.Text } => Text(),
        { Type: ColumnType.Object } => Object(field.Children),
        { Type: ColumnType.List } =>
            Join('[', Repeat(() => field.Children is [{ Name: "" } single] ? Value(single) : Object(field.Children)), ']'),
        _ => OneIn(2) ? Text() : Any(3),
    };

    private List<string> Repeat(Func<string> item) => [.. Enumerable.Range(0, _random.Next(4)).Select(_ => item())];

    private string Text() => $"\"{string.Concat(Repeat(() => Pick(Pieces)))}\"";

    private string Integer() =>
        OneIn(8) ? Pick(Integers) : ((OneIn(8) ? -1 : 1) * (_random.NextInt64() >> _random.Next(63)))
            .ToString(CultureInfo.InvariantCulture);

    private string Number() =>
        OneIn(3) ? Integer()
        : OneIn(5) ? Pick(Fractions)
        : (_random.NextDouble() * Math.Pow(10, _random.Next(-2, 9)))
            .ToString(OneIn(3) ? "R" : $"F{_random.Next(1, 12)}", CultureInfo.InvariantCulture);

    private string Any(int depth) => _random.Next(depth > 0 ? 6 : 4) switch
    {
        0 => Text(),
        1 => Number(),
        2 or 3 => Pick(["true", "false", "null"]),
        4 => Join('[', Repeat(() => Any(depth - 1)), ']'),
        _ => Join('{', Repeat(() => Member(Pick(["k", "l", "m m"]), Any(depth - 1))), '}'),
    };
}
