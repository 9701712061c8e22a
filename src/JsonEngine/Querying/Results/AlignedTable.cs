using JsonEngine.Columns;

namespace JsonEngine.Querying.Results;

/// <summary>Lays rows out for a terminal: text to the left, numbers to the right, a dash for a missing value.</summary>
internal static class AlignedTable
{
    // Widths come from the first rows alone, so that a result of any length can be printed as it comes.
    private const int RowsMeasured = 10_000;
    private const int WidestCell = 80;

    public static IEnumerable<string> Lines(TableSchema schema, IEnumerable<object?[]> rows)
    {
        using var rest = rows.Select(row => Array.ConvertAll(row, Cell)).GetEnumerator();
        List<string[]> first = [[.. schema.Columns.Select(column => Cell(column.Path))]];
        while (first.Count <= RowsMeasured && rest.MoveNext())
        {
            first.Add(rest.Current);
        }

        int[] widths = [.. schema.Columns.Select(column => first.Max(row => TerminalText.Width(row[column.Index])))];
        first.Insert(1, Array.ConvertAll(widths, width => new string('-', width)));
        foreach (string[] row in first)
        {
            yield return Line(row);
        }

        while (first.Count > RowsMeasured + 1 && rest.MoveNext())
        {
            yield return Line(rest.Current);
        }

        string Line(string[] cells) => string.Join("  ", cells.Select((cell, column) =>
        {
            string padding = new(' ', Math.Max(0, widths[column] - TerminalText.Width(cell)));
            return schema[column].Type is ColumnType.Integer or ColumnType.Number ? padding + cell : cell + padding;
        })).TrimEnd(' ');
    }

    private static string Cell(object? value) => value switch
    {
        null => "-",
        string text => TerminalText.Cut(TerminalText.Escape(text.Length > 4 * WidestCell ? text[..(4 * WidestCell)] : text), WidestCell),
        _ => Cells.Rounded(value),
    };
}
