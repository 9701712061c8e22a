using System.ComponentModel;
using System.Runtime.CompilerServices;
using JsonEngine.Columns;
using JsonEngine.Querying.Handles;

namespace JsonEngine.CompilerServices;

/// <summary>Reads the fields of one object in one row, numbered from zero within it. A missing value is null.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct RowCursor
{
    private readonly RowReader _reader;
    private readonly int _first;

    internal RowCursor(RowReader reader, int row, int first = 0) => (_reader, Row, _first) = (reader, row, first);

    internal int Row { get; }

    internal RowReader Reader => _reader;

    private bool GivesStandIns => _reader.Unread == Unread.Noted;

    /// <summary>Whether a field is present.</summary>
    public bool Has(int field) => Find(field) is { } chunk ? !chunk.IsNull(Row) : GivesStandIns;

    /// <summary>Whether a field is left out of this row because nothing reads it.</summary>
    public bool IsSkipped(int field) => Find(field) is null;

    /// <summary>A bit for each of 64 fields from this one on that is not skipped, or holds one which is not.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong ReadFields(int field) => _reader.ReadFrom(_first + field);

    /// <summary>Reads a boolean.</summary>
    public bool? Boolean(int field) => Integer(field) is { } value ? value != 0 : null;

    /// <summary>Reads an integer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long? Integer(int field) => _reader.Unpacked(_first + field) is not { } column ? IntegerAt(_reader, _first + field, Row)
        : column.Has(Row) ? column.Wholes[Row] : null;

    /// <summary>Reads a number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double? Number(int field) => _reader.Unpacked(_first + field) is not { } column ? NumberAt(_reader, _first + field, Row)
        : column.Has(Row) ? column.Numbers[Row] : null;

    /// <summary>Reads a time, in UTC.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public DateTimeOffset? Time(int field) => Integer(field) is { } ticks ? new DateTimeOffset(ticks, TimeSpan.Zero) : null;

    /// <summary>Reads a date.</summary>
    public DateOnly? Date(int field) => Integer(field) is { } ticks ? DateOnly.FromDateTime(new DateTime(ticks)) : null;

    /// <summary>Reads a text.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public string? Text(int field) => _reader.Unpacked(_first + field) is not { } column ? TextAt(_reader, _first + field, Row)
        : column.Has(Row) ? column.Texts[column.Wholes[Row]] : null;

    /// <summary>Reads an enum.</summary>
    public TEnum? Enum<TEnum>(int field)
        where TEnum : struct, Enum => Find(field) is null ? GivesStandIns ? default(TEnum) : null
        : Text(field) is { } name ? Unsafe.BitCast<int, TEnum>(EnumNames.IndexOf(Column(field).Field.AllowedValues!, name))
        : null;

    /// <summary>Reads a value as JSON, which is <c>null</c> where it is missing.</summary>
    public ReadOnlySpan<byte> Json(int field)
    {
        if (Find(field) is not { } chunk)
        {
            return "null"u8;
        }

        if (chunk is TextChunk texts && !texts.IsNull(Row) && !texts.IsEmbedded(Row))
        {
            return RowJson.Quote(texts.GetUtf8(Row));
        }

        using var json = new RowJson();
        return json.Of(Column(field), chunk, Row);
    }

    /// <summary>Reads an array, given how to read an element.</summary>
    public IReadOnlyList<T>? List<T>(int field, Func<RowCursor, T> item)
    {
        var chunk = Find(field);
        if (chunk is not ListChunk list || list.IsNull(Row))
        {
            return chunk is null && GivesStandIns ? [] : null;
        }

        var elements = _reader.ElementsOf(_first + field, list);
        var offsets = list.Offsets.Span;
        int start = offsets[Row], end = offsets[Row + 1];

        // The same type as in a parsed record, since a record prints that.
        var items = new List<T>(end - start);
        for (int element = start; element < end; element++)
        {
            items.Add(item(new RowCursor(elements, element)));
        }

        return items;
    }

    /// <summary>The cursor of a nested object.</summary>
    public RowCursor Nested(int field) => new(_reader, Row, _first + field + 1);

    // These take no cursor, so that one can stay in registers where they are not called.
    private static long? IntegerAt(RowReader reader, int column, int row) => reader.Find(column) switch
    {
        null => reader.Unread == Unread.Noted ? 1 : null,
        var chunk => chunk.IsNull(row) ? null : ((NumericChunk)chunk).GetInt64(row),
    };

    private static double? NumberAt(RowReader reader, int column, int row) => reader.Find(column) switch
    {
        null => reader.Unread == Unread.Noted ? 1 : null,
        var chunk => chunk.IsNull(row) ? null : ((NumericChunk)chunk).GetDouble(row),
    };

    private static string? TextAt(RowReader reader, int column, int row) => reader.Find(column) switch
    {
        TextChunk texts => texts.GetString(row),
        null when reader.Unread == Unread.Noted => "",
        _ => null,
    };

    private Chunk? Find(int field) => _reader.Find(_first + field);

    private ColumnInfo Column(int field) => _reader.Schema[_first + field];
}
