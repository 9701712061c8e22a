using System.Globalization;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using JsonEngine.CompilerServices;

namespace JsonEngine.Tests.Loading;

/// <summary>What a line should give, worked out with System.Text.Json and none of the loader's code.</summary>
internal static partial class Reference
{
    /// <summary>Stands for a row whose time or quoted value is in a lenient form, which System.Text.Json has no opinion on.</summary>
    public const string Lenient = "(lenient)";

    private static readonly Encoding Windows1252 = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    /// <summary>The line's record, or null if it is not a JSON object.</summary>
    public static JsonElement? Parse(byte[] line)
    {
        try
        {
            return JsonElement.Parse(Decode(line)) is { ValueKind: JsonValueKind.Object } record ? record : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    /// <summary>
    /// The row in the form of <see cref="Sample.Rows(JsonEngine.Loading.LoadedTable)"/>, or null if it does not fit the fields.
    /// </summary>
    public static string? Row(JsonElement record, IReadOnlyList<Field> fields, bool isInferred)
    {
        try
        {
            return string.Join(" ", Members(record, fields, "", isInferred));
        }
        catch (Exception exception) when (exception is InvalidOperationException or OverflowException or ArgumentOutOfRangeException)
        {
            return null;
        }
        catch (NotSupportedException)
        {
            return Lenient;
        }
    }

    public static Dictionary<string, JsonElement> LastValues(JsonElement record) =>
        record.EnumerateObject().GroupBy(member => Unescape(Encoding.UTF8.GetString(JsonMarshal.GetRawUtf8PropertyName(member))))
            .ToDictionary(repeats => repeats.Key, repeats => repeats.Last().Value);

    private static IEnumerable<string> Members(JsonElement record, IReadOnlyList<Field> fields, string prefix, bool isInferred)
    {
        var values = LastValues(record);
        Require(!isInferred || values.Keys.All(key => fields.Any(field => field.Name == key)));
        if (!isInferred && values.Keys.Any(key => fields.Any(field => field.Name != key && Letters(field.Name) == Letters(key))))
        {
            throw new NotSupportedException();
        }

        // What is too large for its column is missing, which AcceptedLinesTests covers.
        if (!isInferred && fields.Any(field => values.GetValueOrDefault(field.Name) is { ValueKind: JsonValueKind.Number } number
            && Math.Abs(number.GetDouble()) >= field.Type switch
            {
                ColumnType.Integer when !number.TryGetInt64(out _) => long.MaxValue,
                ColumnType.Time => 6e13,
                ColumnType.Number when field.IsRequired => double.PositiveInfinity,
                _ => double.NaN,
            }))
        {
            throw new NotSupportedException();
        }

        return fields.SelectMany(field => Member(values.GetValueOrDefault(field.Name), field, prefix + field.Name, isInferred));
    }

    private static IEnumerable<string> Member(JsonElement value, Field field, string path, bool isInferred)
    {
        if (value.ValueKind is JsonValueKind.Undefined or JsonValueKind.Null
            || (field.Type == ColumnType.Number && value.ValueKind == JsonValueKind.Number && double.IsInfinity(value.GetDouble())))
        {
            Require(!field.IsRequired || (field.AllowsNull && value.ValueKind != JsonValueKind.Undefined));
            return [];
        }

        return field.Type == ColumnType.Object
            ? [$"{path}={{}}", .. Members(value, field.Children, path + ".", isInferred)]
            : [$"{path}={Value(value, field, isInferred)}"];
    }

    private static string Value(JsonElement value, Field field, bool isInferred) => (field.Type, value.ValueKind) switch
    {
        (ColumnType.Text or ColumnType.Json, JsonValueKind.String) => $"'{Text(value, field)}'",
        (ColumnType.Text, _) when isInferred => $"'{Compact(value)}'",
        (ColumnType.Json, _) => Compact(value),
        (ColumnType.Time, JsonValueKind.String) => StrictTime().IsMatch(value.GetRawText()) && value.TryGetDateTimeOffset(out var time)
            ? Sample.Show(time.UtcDateTime)
            : throw new NotSupportedException(),
        (ColumnType.Integer or ColumnType.Number or ColumnType.Boolean, JsonValueKind.String) => throw new NotSupportedException(),
        (ColumnType.Time, _) => Sample.Show(DateTime.UnixEpoch.AddTicks((long)((value.TryGetDecimal(out decimal epoch)
            ? epoch
            : decimal.MaxValue)
            * (epoch is < 253_402_300_800 and >= -62_135_596_800 ? TimeSpan.TicksPerSecond : TimeSpan.TicksPerMillisecond)))),
        (ColumnType.Integer, JsonValueKind.Number) => Integer(value).ToString(CultureInfo.InvariantCulture),
        (ColumnType.Number, _) => Sample.Show(value.GetDouble()),
        (ColumnType.Boolean, _) => value.GetBoolean() ? "true" : "false",
        (ColumnType.List, _) =>
            $"[{string.Join(", ", value.EnumerateArray().Select(item => string.Join(" ", Element(item, field, isInferred))))}]",
        _ => throw new InvalidOperationException(),
    };

    private static IEnumerable<string> Element(JsonElement item, Field list, bool isInferred) =>
        list.Children is [{ Name: "" } single] ? Member(item, single, "", isInferred)
        : isInferred && item.ValueKind == JsonValueKind.Null ? []
        : Members(item, list.Children, "", isInferred);

    private static long Integer(JsonElement value)
    {
        Require(
            Math.Abs(value.GetDouble()) is < 1e19 and >= 1 || !value.GetRawText().Split('e', 'E')[0].AsSpan().ContainsAnyInRange('1', '9'));
        Require(BigInteger.TryParse(value.GetRawText(), NumberStyles.Float, CultureInfo.InvariantCulture, out var whole)
            || value.GetDouble() == 0);
        return (long)whole;
    }

    private static string Text(JsonElement value, Field field)
    {
        string text = Unescape(value.GetRawText()[1..^1]);
        Require(field.AllowedValues?.Any(allowed => allowed == text) != false);
        return text;
    }

    // Not GetString, which throws on half a surrogate pair.
    private static string Unescape(string content) => Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(Regex.Unescape(content)));

    private static string Compact(JsonElement value) => StringOrSpace().Replace(value.GetRawText(), token =>
        NeedlessEscapes().Replace(token.Value.Trim(), escape => escape.Groups["kept"].Success ? escape.Value : Unescape(escape.Value)));

    private static string Letters(string name) => Regex.Replace(name, "[-_ ]", "").ToUpperInvariant();

    private static string Decode(byte[] line) =>
        string.Join('"', Encoding.Latin1.GetString(line).Split('"').Select(part => DecodePart(Encoding.Latin1.GetBytes(part))));

    private static string DecodePart(ReadOnlySpan<byte> part)
    {
        var runes = Encoding.UTF8.GetString(part).EnumerateRunes().Where(rune => !rune.IsAscii).ToList();
        if (runes.Count(rune => rune == Rune.ReplacementChar) * 2 >= runes.Count)
        {
            return Windows1252.GetString(part);
        }

        var text = new StringBuilder();
        for (int length; !part.IsEmpty; part = part[length..])
        {
            bool isUtf8 = Rune.DecodeFromUtf8(part, out var rune, out length) == System.Buffers.OperationStatus.Done;
            text.Append(isUtf8 ? rune.ToString() : Windows1252.GetString(part[..length]));
        }

        return text.ToString();
    }

    private static void Require(bool condition) => _ = condition ? 0 : throw new InvalidOperationException();

    [GeneratedRegex("""^"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[-+]\d\d:\d\d)"$""")]
    private static partial Regex StrictTime();

    [GeneratedRegex("""
        "(\\.|[^"\\])*"|[ \t]+
        """)]
    private static partial Regex StringOrSpace();

    [GeneratedRegex(@"(?<kept>\\[""\\bfnrt]|\\u00([01].|22|5[cC]))|\\u[dD][89abAB]..\\u[dD][c-fC-F]..|\\u....|\\/")]
    private static partial Regex NeedlessEscapes();
}
