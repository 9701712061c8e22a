using System.Globalization;
using System.Text;
using JsonEngine.Columns;
using JsonEngine.Querying.Functions;

namespace JsonEngine.Querying.Results;

/// <summary>Single values of a result, as objects and as text.</summary>
internal static class Cells
{
    public static object? Value(ColumnInfo column, Chunk chunk, int row)
    {
        switch (chunk.IsNull(row) ? null : chunk)
        {
            case null:
                return null;
            case TextChunk texts:
                return texts.GetString(row);
            case NumericChunk numbers:
                return Value(column.Type, numbers, row);
            default:
                using (var json = new RowJson())
                {
                    return Encoding.UTF8.GetString(json.Of(column, chunk, row));
                }
        }
    }

    public static object Value(ColumnType type, NumericChunk numbers, int row) => type switch
    {
        ColumnType.Boolean => numbers.GetInt64(row) != 0,
        ColumnType.Integer => numbers.GetInt64(row),
        ColumnType.Time => new DateTimeOffset(numbers.GetInt64(row), TimeSpan.Zero),
        _ => (object)numbers.GetDouble(row),
    };

    public static string Exact(object value, TimeZoneInfo? zone = null) => value switch
    {
        bool flag => flag ? "true" : "false",
        DateTimeOffset time when zone is not null =>
            zone.At(time.UtcTicks).ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFFFzzz", CultureInfo.InvariantCulture),
        DateTimeOffset time => ValueText.Time(time.UtcTicks),
        _ => string.Create(CultureInfo.InvariantCulture, $"{value}"),
    };

    /// <summary>For reading: two decimals, or four significant digits of a small number.</summary>
    public static string Rounded(object value) => value is double number && double.IsFinite(number)
        ? number.ToString(Math.Abs(number) is >= 100 and < 1e15 ? "0.##" : "G4", CultureInfo.InvariantCulture)
        : Exact(value);

    public static Chunk ToChunk(ColumnType type, IEnumerable<object?> values)
    {
        var builder = new ChunkBuilder(type);
        foreach (object? value in values)
        {
            switch (value)
            {
                case null:
                    builder.AddNull();
                    break;
                case not null when type is ColumnType.Text or ColumnType.Json:
                    builder.Add(
                        Encoding.UTF8.GetBytes(Exact(value)),
                        isEmbedded: type == ColumnType.Json && value is bool or int or long or double);
                    break;
                case DateTimeOffset time:
                    builder.Add(time.UtcTicks);
                    break;
                case not null when type == ColumnType.Number:
                    builder.Add(Convert.ToDouble(value, CultureInfo.InvariantCulture));
                    break;
                default:
                    builder.Add(Convert.ToInt64(value, CultureInfo.InvariantCulture));
                    break;
            }
        }

        return builder.Build();
    }
}
