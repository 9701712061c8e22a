namespace JsonEngine.Loading;

/// <summary>Tells the values that a schema allows and a column cannot hold. They are missing, so that every valid line loads.</summary>
internal static class Overflow
{
    /// <summary>Whether a value that its column has refused is of the right type, and only out of range.</summary>
    public static bool IsTooLarge(ColumnType type, ReadOnlySpan<byte> value, JsonStrings strings) =>
        JsonNumber.TryParse(value, out var number)
            ? type is ColumnType.Number or ColumnType.Time || (type == ColumnType.Integer && Math.Abs(number.Value) >= long.MaxValue)
            : type == ColumnType.Time && value[0] == '"' && IsTimeOutOfRange(strings.Decode(value[1..^1], out _));

    // RFC 3339 has a year 0, and a zone can carry a time past either end of the calendar.
    private static bool IsTimeOutOfRange(ReadOnlySpan<byte> text) =>
        (text.StartsWith("0000"u8) || text.StartsWith("0001-01-01"u8) || text.StartsWith("9999-12-31"u8))
        && TimeText.TryParseEvident([.. "2000"u8, .. text[4..]], format: null, out _);
}
