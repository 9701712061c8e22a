using System.Text;
using System.Text.Json;

namespace JsonEngine.Querying.Tests;

public sealed class ResultFormatTests
{
    private static readonly ResultTable Table = Load("""
        {"text":"=1+1","n":0.123456789012,"big":9007199254740993,"at":"2026-01-01T02:00:00.5+02:00","o":{"ok":true},"list":[1,2]}
        {"text":"a,\"b\"\n\u001b[2J|<i>","n":-12345.678}
        {"text":"日本語"}
        """);

    [Fact]
    public void Json_has_every_column_at_full_precision()
    {
        var rows = JsonElement.Parse(Table.ToString(ResultFormat.Json));

        Assert.Equal(
            """{"text":"=1+1","n":0.123456789012,"big":9007199254740993,"at":"2026-01-01T00:00:00.5Z","o.ok":true,"list":[1,2]}""",
            rows[0].GetRawText());
        Assert.Equal("a,\"b\"\n\u001b[2J|<i>", rows[1].GetProperty("text").GetString());
        Assert.Equal(JsonValueKind.Null, rows[2].GetProperty("n").ValueKind);
        Assert.Equal(rows.EnumerateArray().Select(row => row.GetRawText()), Table.ToString(ResultFormat.Jsonl).Split('\n'));
        Assert.Equal("[]", Table.Query().Take(0).ToTable().ToString(ResultFormat.Json));
    }

    [Fact]
    public void Csv_quotes_what_it_must_and_runs_no_formula() => Assert.Equal(
        "text,n,big,at,o.ok,list\n'=1+1,0.123456789012,9007199254740993,2026-01-01T00:00:00.5Z,true,\"[1,2]\"\n\"a,\"\"b\"\"\n\u001b[2J|<i>\",-12345.678,,,,\n日本語,,,,,",
        Table.ToString(ResultFormat.Csv));

    [Fact]
    public void A_table_lines_up_wide_characters_and_spells_out_control_codes() => Assert.Equal(
        """
        text                          n
        --------------------  ---------
        =1+1                     0.1235
        a,"b"\n\u001b[2J|<i>  -12345.68
        日本語                        -
        """,
        Table.Query().Select("text", "n").ToTable().ToString());

    [Fact]
    public void Markdown_shows_markup_as_text() => Assert.Equal(
        """
        | text | n |
        | --- | --: |
        | a,"b"\\n\\u001b\[2J\|\<i\> | -12345.68 |
        """,
        Table.Query().Skip(1).Take(1).Select("text", "n").ToTable().ToString(ResultFormat.Markdown));

    [Fact]
    public void A_table_longer_than_the_rows_it_measures_loses_none()
    {
        string[] lines = Load(string.Concat(Enumerable.Range(0, 10_003).Select(i => $"{{\"i\":{i}}}\n"))).ToString().Split('\n');

        Assert.Equal(Enumerable.Range(0, 10_003), lines[2..].Select(line => int.Parse(line, null)));
    }

    [Fact]
    public void A_selected_object_comes_as_its_json()
    {
        var store = LogStore.FromJsonl(new MemoryStream("{\"o\":{\"a\":1,\"b\":{\"c\":\"x\"}}}\n{}\n"u8.ToArray()));

        Assert.Equal(
            "{\"o\":{\"a\":1,\"b\":{\"c\":\"x\"}}}\n{\"o\":null}", store.Query().Select("o").ToTable().ToString(ResultFormat.Jsonl));
    }

    private static ResultTable Load(string jsonl) => LogStore.FromJsonl(new MemoryStream(Encoding.UTF8.GetBytes(jsonl))).Query().ToTable();
}
