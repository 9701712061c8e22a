using System.Globalization;
using System.Text;
using JsonEngine.Columns;
using JsonEngine.Input;
using JsonEngine.Loading;

namespace JsonEngine.Tests.Loading;

/// <summary>A schema with a field of every sort, and short ways to load text and to see what came out.</summary>
internal static class Sample
{
    public static ReadOptions Skip { get; } = new() { SkipBadLines = true };

    public static TableSchema Schema { get; } = new("sample",
    [
        new("id", ColumnType.Integer) { IsRequired = true },
        new("model", ColumnType.Text),
        new("latency_ms", ColumnType.Number),
        new("ok", ColumnType.Boolean),
        new("ts", ColumnType.Time),
        new("at", ColumnType.Time) { IsUnixTime = true },
        new("tier", ColumnType.Text) { AllowedValues = ["gold", "silver"] },
        new("input", ColumnType.Json) { AllowsNull = true },
        new("usage", ColumnType.Object)
        {
            Children =
                [new("tokens", ColumnType.Integer) { IsRequired = true }, new("a_key_that_is_longer_than_one_vector", ColumnType.Text)],
        },
        new("tags", ColumnType.List) { Children = [new("", ColumnType.Text) { IsRequired = true }] },
        new("steps", ColumnType.List)
        {
            Children =
            [
                new("name", ColumnType.Text) { IsRequired = true },
                new("scores", ColumnType.List) { Children = [new("", ColumnType.Number) { IsRequired = true, AllowsNull = true }] },
            ],
        },
    ]);

    public static InputSet Input(string text) => InputSet.FromBytes(Encoding.UTF8.GetBytes(text), "test");

    public static LoadedTable Load(string text, ReadOptions? options = null) =>
        TableLoader.Load(Input(text), Schema, options ?? ReadOptions.Default);

    public static LoadedTable Load(byte[] bytes, ReadOptions? options = null) =>
        TableLoader.Load(InputSet.FromBytes(bytes, "test"), Schema, options ?? ReadOptions.Default);

    public static LoadedTable Infer(string text, ReadOptions? options = null) =>
        TableLoader.Load(Input(text), null, options ?? ReadOptions.Default);

    public static string Ids(int from, int count) => string.Concat(Enumerable.Range(from, count).Select(id => $"{{\"id\":{id}}}\n"));

    public static string Columns(this TableSchema schema) => string.Join(" ", schema.Columns.Select(column =>
        column.Elements is { } elements ? $"{column.Path}:[{elements.Columns()}]" : $"{column.Path}:{column.Type}"));

    /// <summary>Each row as <c>path=value</c> for the values that are present.</summary>
    public static List<string> Rows(this LoadedTable loaded) =>
        [.. loaded.Table.Segments.SelectMany(segment => segment.Rows(loaded.Table.Schema))];

    public static List<string> Rows(this SegmentSource source, params IEnumerable<int> columns) =>
        [.. source.Scan(new ScanRequest(columns.ToHashSet(), 2, default), segment => segment.Rows(source.Schema).ToList())
            .SelectMany(rows => rows)];

    public static string Show(double number) => (number + 0.0).ToString("R", CultureInfo.InvariantCulture);

    public static string Show(DateTime time) => time.ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture);

    private static IEnumerable<string> Rows(this Segment segment, TableSchema schema) =>
        Enumerable.Range(0, segment.RowCount).Select(row => Row(segment, schema, row));

    private static string Row(Segment segment, TableSchema schema, int row) => string.Join(" ",
        from column in schema.Columns
        let chunk = segment.Find(column.Index)
        where chunk is not null && IsPresent(chunk, row)
        select $"{column.Path}={Value(chunk, column, row)}");

    private static bool IsPresent(Chunk chunk, int row)
    {
        Assert.False(chunk.IsNull(row) && (chunk as NumericChunk ?? (chunk as TextChunk)?.Codes)?.GetDouble(row) is not (null or 0));
        return !chunk.IsNull(row);
    }

    private static string Value(Chunk chunk, ColumnInfo column, int row) => (chunk, column.Type) switch
    {
        (NumericChunk flags, ColumnType.Boolean) => flags.GetInt64(row) == 1 ? "true" : "false",
        (NumericChunk integers, ColumnType.Integer) => integers.GetInt64(row).ToString(CultureInfo.InvariantCulture),
        (NumericChunk numbers, ColumnType.Number) => Show(numbers.GetDouble(row)),
        (NumericChunk times, ColumnType.Time) => Show(new DateTime(times.GetInt64(row))),
        (TextChunk texts, ColumnType.Text or ColumnType.Json) => texts.IsEmbedded(row) ? Strict(texts, row) : $"'{Strict(texts, row)}'",
        (ObjectChunk, ColumnType.Object) => "{}",
        (ListChunk lists, ColumnType.List) =>
            $"[{string.Join(", ", Elements(lists, row).Select(at => Row(lists.Elements, column.Elements!, at)))}]",
        _ => throw new InvalidOperationException($"{column.Path} is {column.Type}, but holds a {chunk}."),
    };

    private static string Strict(TextChunk texts, int row) =>
        new UTF8Encoding(false, throwOnInvalidBytes: true).GetString(texts.GetUtf8(row));

    private static IEnumerable<int> Elements(ListChunk lists, int row) =>
        Enumerable.Range(lists.Offsets.Span[row], lists.Offsets.Span[row + 1] - lists.Offsets.Span[row]);
}
