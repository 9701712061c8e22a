using System.Text;
using JsonEngine.Columns;
using JsonEngine.Loading;

namespace JsonEngine.Arrow;

/// <summary>
/// Gives a stored column another type, as reading its JSON under that type would: seconds become times, objects become JSON.
/// </summary>
internal static class Conversions
{
    private const long MaxExactInteger = 1L << 53;
    private const int ShownBytes = 60;

    public static Chunk Convert(TableSchema schema, ColumnInfo source, Segment segment, Field target, Func<string, Exception> misfit)
    {
        var chunk = segment[source.Index];
        switch (source.Type, target.Type)
        {
            case var (from, to) when from == to:
            case (ColumnType.Text, ColumnType.Json):
            case (ColumnType.Integer, ColumnType.Number) when ArrowNumbers.LieWithin(
                (NumericChunk)chunk, -MaxExactInteger, MaxExactInteger):
                return chunk;
            case (ColumnType.Json, ColumnType.Object) when target.Children.Count == 0:
                return new ObjectChunk(chunk.Length, chunk.Validity);
        }

        using var json = new RowJson();
        var builder = new ChunkBuilder(target);
        for (int row = 0; row < chunk.Length; row++)
        {
            if (chunk.IsNull(row))
            {
                builder.AddNull();
                continue;
            }

            var value = chunk is TextChunk texts ? texts.GetUtf8(row) : json.Of(schema, source, segment, row);
            bool isString = chunk is TextChunk || value[0] == '"';
            if (!TryAdd(builder, target.Type, isString && chunk is not TextChunk ? value[1..^1] : value, isString))
            {
                throw misfit($"'{Encoding.UTF8.GetString(value[..Math.Min(value.Length, ShownBytes)])}'");
            }
        }

        return builder.Build();
    }

    private static bool TryAdd(ChunkBuilder builder, ColumnType type, ReadOnlySpan<byte> text, bool isString)
    {
        switch (type)
        {
            case ColumnType.Text or ColumnType.Json:
                builder.Add(text, isEmbedded: type == ColumnType.Json && !isString);
                return true;
            case ColumnType.Time when TimeText.TryParse(text, format: null, out long ticks):
                builder.Add(ticks);
                return true;
            case ColumnType.Integer when !text.IsEmpty && JsonNumber.TryParse(text, out var number) && number.Whole is { } whole:
                builder.Add(whole);
                return true;
            case ColumnType.Number when !text.IsEmpty && JsonNumber.TryParse(text, out var number):
                builder.Add(StoredValues.Finite(number.Value));
                return true;
            case ColumnType.Boolean when bool.TryParse(Encoding.UTF8.GetString(text), out bool flag):
                builder.Add(flag ? 1L : 0L);
                return true;
            default:
                return false;
        }
    }
}
