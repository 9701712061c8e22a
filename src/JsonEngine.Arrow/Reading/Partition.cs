using System.Globalization;
using System.Text;
using JsonEngine.Columns;
using JsonEngine.Loading;

namespace JsonEngine.Arrow;

/// <summary>
/// The columns that one file has in its path, in directories such as <c>day=2026-01-01</c>, as Hive, Spark and DuckDB write them.
/// They follow the file's own, and yield to one of those that has the same name.
/// </summary>
internal sealed class Partition
{
    private readonly List<(Field Field, string? Value)> _columns;

    private Partition(TableSchema stored, IEnumerable<(Field Field, string? Value)> columns)
    {
        _columns = [.. columns.Where(column => !stored.Fields.Any(field => field.Name == column.Field.Name))];
        Schema = _columns.Count == 0
            ? stored
            : new TableSchema(stored.Name, [.. stored.Fields, .. _columns.Select(column => column.Field)]);
    }

    /// <summary>The file's columns and these.</summary>
    public TableSchema Schema { get; }

    /// <summary>A partition for each file. A column's type is the narrowest that its values in all of them have.</summary>
    public static List<Partition> Of(IReadOnlyList<StoredTable> tables)
    {
        var pairs = tables.Select(table => PairsIn(table.Path)).ToList();
        var fields = pairs.SelectMany(own => own).GroupBy(pair => pair.Key, pair => pair.Value)
            .ToDictionary(values => values.Key, values => FieldOf(values.Key, [.. values.OfType<string>().Distinct()]));
        return [.. tables.Zip(pairs, (table, own) => new Partition(table.Schema, own.Select(pair => (fields[pair.Key], pair.Value))))];
    }

    public Segment Extend(Segment segment, IReadOnlySet<int> wanted) => _columns.Count == 0 ? segment : new(
        segment.RowCount,
        [
            .. segment.Chunks,
            .. _columns.Select((column, index) =>
                wanted.Contains(segment.Chunks.Count + index) ? Repeat(column.Field.Type, column.Value, segment.RowCount) : null),
        ]);

    private static OrderedDictionary<string, string?> PairsIn(string path)
    {
        OrderedDictionary<string, string?> pairs = [];
        foreach (string directory in path.Split(Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar).SkipLast(1))
        {
            if (directory.Split('=', 2) is [{ Length: > 0 } key, string value])
            {
                pairs[Uri.UnescapeDataString(key)] = value is "__HIVE_DEFAULT_PARTITION__" or "NULL" ? null : Uri.UnescapeDataString(value);
            }
        }

        return pairs;
    }

    private static Field FieldOf(string name, List<string> values) =>
        values.Count == 0 ? new(name, ColumnType.Text) { IsAlwaysMissing = true }
        : values.TrueForAll(value => Parse(ColumnType.Integer, value) is not null) ? new(name, ColumnType.Integer)
        : values.TrueForAll(value => Parse(ColumnType.Boolean, value) is not null) ? new(name, ColumnType.Boolean)
        : values.TrueForAll(value => Parse(ColumnType.Time, value) is not null)
            ? new(name, ColumnType.Time) { IsDate = values.TrueForAll(IsDate) }
        : new(name, ColumnType.Text);

    private static bool IsDate(string text) => DateOnly.TryParseExact(text, "O", CultureInfo.InvariantCulture, DateTimeStyles.None, out _);

    // Only the usual spelling of a number counts, so that 007 stays as it was written.
    private static long? Parse(ColumnType type, string text) => type switch
    {
        ColumnType.Integer =>
            long.TryParse(text, CultureInfo.InvariantCulture, out long whole) && text == whole.ToString(CultureInfo.InvariantCulture)
                ? whole
                : null,
        ColumnType.Boolean => text switch { "true" => 1, "false" => 0, _ => null },
        _ => TimeText.TryParseEvident(Encoding.UTF8.GetBytes(IsDate(text) ? $"{text}T00:00:00Z" : text), null, out long ticks)
            ? ticks
            : null,
    };

    private static Chunk Repeat(ColumnType type, string? value, int rows)
    {
        if (value is null)
        {
            return new NullChunk(rows);
        }

        if (type != ColumnType.Text)
        {
            return NumericChunks.Narrow<long>([.. Enumerable.Repeat(Parse(type, value)!.Value, rows)], default);
        }

        byte[] text = Encoding.UTF8.GetBytes(value);
        return new TextChunk(new TextPool(text, new[] { 0, text.Length }), new NumericChunk<byte>(new byte[rows], default, 0, 0), default);
    }
}
