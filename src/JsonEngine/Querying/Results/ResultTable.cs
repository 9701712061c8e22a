using System.Collections;
using System.Text;
using JsonEngine.Columns;
using JsonEngine.CompilerServices;
using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Results;

namespace JsonEngine;

/// <summary>A column of a <see cref="ResultTable"/>.</summary>
/// <param name="Name">The path or metric as it was written, or the name it was given.</param>
/// <param name="Type">What its values are.</param>
public sealed record ResultColumn(string Name, ColumnType Type);

/// <summary>The rows that a text query gave. Printing it shows an aligned table.</summary>
public sealed class ResultTable : IReadOnlyList<ResultRow>
{
    internal ResultTable(TableSchema schema, Segment segment)
    {
        Schema = schema;
        Segment = segment;
        Columns = [.. schema.Columns.Select(column => new ResultColumn(column.Path, column.Type))];
    }

    /// <summary>The columns, in order.</summary>
    public IReadOnlyList<ResultColumn> Columns { get; }

    /// <summary>The number of rows.</summary>
    public int Count => Segment.RowCount;

    /// <summary>What may make the result other than was meant: values that could not be converted, or numbers ordered as text.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>The zone of its times; null for UTC.</summary>
    internal TimeZoneInfo? Zone { get; init; }

    internal TableSchema Schema { get; }

    internal Segment Segment { get; }

    /// <summary>A row, counted from zero.</summary>
    public ResultRow this[int index] => (uint)index < (uint)Count ? new(this, index) : throw new ArgumentOutOfRangeException(nameof(index));

    /// <summary>Queries these rows further.</summary>
    public TextQuery Query() =>
        new TextQuery(new LocalEngine(new Table(Schema, Count == 0 ? [] : [Segment])), RunSettings.Default)
            .WithTimeZone(Zone ?? TimeZoneInfo.Utc);

    /// <summary>Writes the table in UTF-8.</summary>
    public void WriteTo(Stream output, ResultFormat format) => ResultWriter.Write(output, format, Schema, [RowBatch.All(Segment)], Zone);

    /// <summary>The table in a format, with no newline at the end.</summary>
    public string ToString(ResultFormat format)
    {
        using var output = new MemoryStream();
        WriteTo(output, format);
        return Encoding.UTF8.GetString(output.GetBuffer(), 0, (int)output.Length).TrimEnd('\n');
    }

    /// <summary>The table with aligned columns.</summary>
    public override string ToString() => ToString(ResultFormat.Table);

    /// <inheritdoc/>
    public IEnumerator<ResultRow> GetEnumerator() => Enumerable.Range(0, Count).Select(row => this[row]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>
    /// A table of values made elsewhere, so that they are printed like any result. A JSON column takes any of the value types.
    /// </summary>
    internal static ResultTable Of<T>(IEnumerable<T> rows, params (string Name, ColumnType Type, Func<T, object?> Value)[] columns)
    {
        var items = rows.ToList();
        var schema = new TableSchema("", [.. columns.Select(column => new Field(column.Name, column.Type))]);
        return new(schema, new Segment(items.Count, [.. columns.Select(column => Cells.ToChunk(column.Type, items.Select(column.Value)))]));
    }
}
