using System.Text;
using JsonEngine.ClickHouse.Sql;

namespace JsonEngine.ClickHouse.Http;

/// <summary>A list of values that travels beside a query, as a table of one column in the RowBinary format.</summary>
internal sealed record ValueSet(string Name, string Type, byte[] Rows);

/// <summary>The long lists of a query that would not fit the limits of a user who cannot raise them.</summary>
internal sealed class ValueSets : List<ValueSet>
{
    private const int LongestInline = 1 << 10;

    /// <summary>What follows IN: a short list itself, or the name of the table that a long one becomes.</summary>
    /// <param name="inline">The list as SQL.</param>
    /// <param name="values">Its values: all long, all double or all text.</param>
    public string Add(string inline, IEnumerable<object> values)
    {
        if (inline.Length <= LongestInline)
        {
            return inline;
        }

        var rows = new MemoryStream();
        using var writer = new BinaryWriter(rows, Encoding.UTF8);
        string type = "";
        foreach (object value in values)
        {
            type = Write(writer, value);
        }

        Add(new ValueSet($"_set{SqlText.Digits(Count)}", type, rows.ToArray()));
        return this[^1].Name;
    }

    private static string Write(BinaryWriter writer, object value)
    {
        switch (value)
        {
            case long whole:
                writer.Write(whole);
                return "Int64";
            case double number:
                writer.Write(number);
                return "Float64";
            default:
                writer.Write((string)value);
                return "String";
        }
    }
}
