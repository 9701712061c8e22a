using JsonEngine.Columns;
using JsonEngine.Loading;

namespace JsonEngine.Tests.Loading;

public class InferenceTests
{
    private static readonly ReadOptions SmallBlocks = new() { BlockBytes = 200 };

    [Theory]
    [InlineData("1", "2.5", "v:Number", "v=1", "v=2.5", null)]
    [InlineData("1", "3016.0", "v:Integer", "v=1", "v=3016", null)]
    [InlineData("1", "9007199254740993", "v:Integer", "v=1", "v=9007199254740993", null)]
    [InlineData("1", "18446744073709551615", "v:Text", "v='1'", "v='18446744073709551615'", "integers of more than 64 bits")]
    [InlineData("0.50", "9007199254740993", "v:Text", "v='0.50'", "v='9007199254740993'", "both fractions and integers beyond 2^53")]
    [InlineData("\"0042\"", "\"7\"", "v:Text", "v='0042'", "v='7'", null)]
    [InlineData("1.50", "\"n/a\"", "v:Text", "v='1.50'", "v='n/a'", "mixed kinds (numbers, text)")]
    [InlineData("true", "1", "v:Text", "v='true'", "v='1'", "mixed kinds (numbers, booleans)")]
    [InlineData("{\"a\": 1}", "[2]", "v:Text", "v='{\"a\":1}'", "v='[2]'", "mixed kinds (objects, arrays)")]
    [InlineData("null", "null", "v:Text", "", "", null)]
    [InlineData("null", "true", "v:Boolean", "", "v=true", null)]
    [InlineData("null", "{\"a\":1}", "v:Object v.a:Integer", "", "v={} v.a=1", null)]
    [InlineData("\"2026-01-02 03:04:05+01:00\"", "\"2026-01-03\"", "v:Time", "v=2026-01-02T02:04:05", "v=2026-01-03T00:00:00", null)]
    [InlineData("\"2026-01-02 03:04:05+01:00\"", "\"soon\"", "v:Text", "v='2026-01-02 03:04:05+01:00'", "v='soon'", null)]
    [InlineData("\"01/02/2026\"", "\"02/01/2026\"", "v:Text", "v='01/02/2026'", "v='02/01/2026'", null)]
    [InlineData(
        "{\"a\":1}", "{\"b\":{\"c\":\"x\"}}", "v:Object v.a:Integer v.b:Object v.b.c:Text", "v={} v.a=1", "v={} v.b={} v.b.c='x'", null)]
    [InlineData("[]", "[1,null]", "v:[:Integer]", "v=[]", "v=[=1, ]", null)]
    [InlineData("[null]", "[{\"a\":1}]", "v:[a:Integer]", "v=[]", "v=[a=1]", null)]
    [InlineData("[{\"a\":1}]", "[{\"b\":[2],\"a\":0.5}]", "v:[a:Number b:[:Integer]]", "v=[a=1]", "v=[a=0.5 b=[=2]]", null)]
    [InlineData("[{\"a\":1}]", "[7]", "v:[:Text]", "v=[='{\"a\":1}']", "v=[='7']", "mixed kinds (numbers, objects)")]
    [InlineData("\"x\",\"v\":1", "2", "v:Integer", "v=1", "v=2", null)]
    public void The_last_row_has_a_say_in_the_type(
        string early, string late, string columns, string earlyRow, string lateRow, string? warning)
    {
        string text = string.Concat(Enumerable.Repeat($"{{\"v\":{early}}}\n", 100)) + $"{{\"v\":{late}}}\n";
        foreach (var options in new[] { ReadOptions.Default, SmallBlocks })
        {
            var loaded = Sample.Infer(text, options);

            Assert.Equal(columns, loaded.Table.Schema.Columns());
            Assert.Equal([.. Enumerable.Repeat(earlyRow, 100), lateRow], loaded.Rows());
            Assert.Equal(warning, loaded.Report.Warnings.SingleOrDefault()?.Split(" holds ")[1].Split(", so it is read as text.")[0]);
        }
    }

    [Fact]
    public void A_late_key_adds_a_column_and_a_bad_line_adds_none()
    {
        var loaded = Sample.Infer(Sample.Ids(0, 100) + "{\"broken\":1,\"id\":\"x\"\n{\"late\":true}\n", SmallBlocks with
        {
            SkipBadLines = true,
        });

        Assert.Equal("id:Integer late:Boolean", loaded.Table.Schema.Columns());
        Assert.Equal(["id=99", "late=true"], loaded.Rows()[^2..]);
    }

    [Fact]
    public void Keys_that_differ_only_in_convention_stay_apart_with_a_warning()
    {
        var loaded = Sample.Infer("{\"latency_ms\":1,\"id\":1,\"_id\":2}\n{\"latencyMs\":2}\n");

        Assert.Equal(["latency_ms=1 id=1 _id=2", "latencyMs=2"], loaded.Rows());
        Assert.StartsWith("The keys 'latency_ms' and 'latencyMs' differ only in spelling", Assert.Single(loaded.Report.Warnings));
    }

    [Fact]
    public void A_named_time_format_makes_a_time_column() =>
        Assert.Equal(
            ["v=2026-02-01T00:00:00"], Sample.Infer("""{"v":"01/02/2026"}""", new ReadOptions { TimeFormat = "dd/MM/yyyy" }).Rows());

    [Fact]
    public void Ten_thousand_columns_are_read_and_one_more_is_refused_by_name()
    {
        string text = string.Concat(Enumerable.Range(0, 10_000).Select(key => $"{{\"k{key}\":{key}}}\n"));

        var table = Sample.Infer(text).Table;
        var refusal = Assert.Throws<InputException>(() => Sample.Infer(text + "{\"more\":1}\n", Sample.Skip));

        Assert.Equal(10_000, table.Schema.Columns.Count);
        Assert.Equal(9999, Assert.IsAssignableFrom<NumericChunk>(table.Segments[^1][9999]).GetInt64(table.Segments[^1].RowCount - 1));
        Assert.Contains("limit of 10,000 (MaxColumns)", refusal.Message);
    }

    [Fact]
    public void The_column_limit_holds_across_blocks_and_for_nested_keys()
    {
        string text = "{\"a\":{\"b\":1}}\n" + new string('\n', 500) + "{\"c\":[{\"d\":1}]}\n";

        Assert.Equal(2, Sample.Infer(text, SmallBlocks with { MaxColumns = 4 }).Table.RowCount);
        Assert.Throws<InputException>(() => Sample.Infer(text, SmallBlocks with { MaxColumns = 3 }));
    }

    [Theory]
    [InlineData("""{"id":1,"other":"now text","late":1}""", true)]
    [InlineData("""{"id":1,"note":"now present"}""", true)]
    [InlineData("""{"id":9007199254740993}""", true)]
    [InlineData("""{"id":1.5}""", false)]
    [InlineData("""{"id":1,"note":5}""", false)]
    [InlineData("""{"id":1,"steps":[{"a":1,"b":2}]}""", false)]
    public void A_guess_holds_unless_a_column_that_is_read_changes(string lastLine, bool holds)
    {
        string text = string.Concat(Enumerable.Repeat("""{"id":1,"note":null,"steps":[{"a":1}],"other":1}""" + "\n", 50)) + lastLine;
        var source = new FileSource(Sample.Input(text), null, SmallBlocks);
        var guess = source.Guess!;

        Assert.Equal("id:Integer note:Text steps:[a:Integer] other:Integer", guess.Schema.Columns());
        if (holds)
        {
            Assert.Equal(source.Rows(0, 1, 2), guess.Rows(0, 1, 2));
        }
        else
        {
            Assert.Throws<WrongGuessException>(() => guess.Rows(0, 1, 2));
            Assert.Equal(51, source.Rows(0, 1, 2).Count);
        }

        Assert.Null(source.Guess);
    }

    [Fact]
    public void A_guess_that_reads_every_column_fails_on_a_new_key()
    {
        var guess = new FileSource(Sample.Input(Sample.Ids(0, 100) + "{\"late\":1}"), null, SmallBlocks).Guess!;

        Assert.Throws<WrongGuessException>(() => guess.Rows(0));
    }
}
