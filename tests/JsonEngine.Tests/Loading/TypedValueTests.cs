using JsonEngine.Columns;
using JsonEngine.Loading;
using JsonEngine.Simd;

namespace JsonEngine.Tests.Loading;

public class TypedValueTests
{
    [Theory]
    [InlineData(""" "ok" : true ,	"model":"m" """, "model='m' ok=true")]
    [InlineData(""" "mod\u0065l":"m" """, "model='m'")]
    [InlineData(""" "other":{"model":["x",{"id":2}]} """, "")]
    [InlineData(""" "model":"first","model":"last" """, "model='last'")]
    [InlineData(""" "model":"first","model":null """, "")]
    [InlineData(""" "model":5,"model":"last" """, "model='last'")]
    [InlineData(""" "tags":["a","b"],"tags":["c"] """, "tags=[='c']")]
    [InlineData(""" "usage":{"tokens":3016.0} """, "usage={} usage.tokens=3016")]
    [InlineData(""" "usage":{"tokens":1e3} """, "usage={} usage.tokens=1000")]
    [InlineData(""" "usage":{"tokens":9007199254740993.000} """, "usage={} usage.tokens=9007199254740993")]
    [InlineData(""" "model":"a\ud83db\ude42\ud83d\ude42" """, "model='a\uFFFDb\uFFFD🙂'")]
    [InlineData(""" "Model":"m","latencyMs":2,"OK":false """, "model='m' latency_ms=2 ok=false")]
    [InlineData(""" "Latency-MS":2 """, "latency_ms=2")]
    [InlineData(""" "model":"own","Model":"other" """, "model='own'")]
    [InlineData(""" "latency_ms":"12.5","ok":"True","usage":{"tokens":" 0042"} """, "latency_ms=12.5 ok=true usage={} usage.tokens=42")]
    [InlineData(""" "input":{ "a b" : [1, 2.50, "\u00e9\n"] } """, """input={"a b":[1,2.50,"é\n"]}""")]
    [InlineData(""" "input":"[1]" """, "input='[1]'")]
    [InlineData(""" "steps":[{"name":"a","scores":[1,null,0.5]},{"name":"b"}] """, "steps=[name='a' scores=[=1, , =0.5], name='b']")]
    public void Values_are_read_as_meant(string members, string expected)
    {
        foreach (var width in Enum.GetValues<VectorWidth>())
        {
            string line = $"{{\"id\":1,{members}}}\n";
            var loaded = Sample.Load(line + line, new ReadOptions { VectorWidth = width });
            Assert.Equal(Enumerable.Repeat($"id=1 {expected}".Trim(), 2), loaded.Rows());
            Assert.Empty(loaded.Report.Messages);
        }
    }

    [Theory]
    [InlineData("\"2026-03-04T05:06:07Z\"", "2026-03-04T05:06:07")]
    [InlineData("\"2026-03-04T05:06:07+05:30\"", "2026-03-03T23:36:07")]
    [InlineData("\"2026-03-04T05:06:07-0800\"", "2026-03-04T13:06:07")]
    [InlineData("\"2026-03-04 05:06:07+01\"", "2026-03-04T04:06:07")]
    [InlineData("\"2026-03-04T05:06:07.123456789Z\"", "2026-03-04T05:06:07.1234567")]
    [InlineData("\"2026-03-04 05:06:07,25\"", "2026-03-04T05:06:07.25")]
    [InlineData("\"2026-03-04 05:06:07 UTC\"", "2026-03-04T05:06:07")]
    [InlineData("\"2026-03-04T05:06\"", "2026-03-04T05:06:00")]
    [InlineData("\"2026-03-04\"", "2026-03-04T00:00:00")]
    [InlineData("\"2016-12-31T23:59:60Z\"", "2016-12-31T23:59:59.9999999")]
    [InlineData("\"20260304T050607Z\"", "2026-03-04T05:06:07")]
    [InlineData("\"Wed, 04 Mar 2026 05:06:07 GMT\"", "2026-03-04T05:06:07")]
    [InlineData("1700000000", "2023-11-14T22:13:20")]
    [InlineData("1700000000.123", "2023-11-14T22:13:20.123")]
    [InlineData("1700000000123", "2023-11-14T22:13:20.123")]
    [InlineData("\"1700000000\"", "2023-11-14T22:13:20")]
    [InlineData("253402300799", "9999-12-31T23:59:59")]
    public void Times_are_read_in_any_plain_form(string value, string expected) =>
        Assert.Equal([$"id=1 ts={expected} at={expected}"], Sample.Load($"{{\"id\":1,\"ts\":{value},\"at\":{value}}}").Rows());

    [Theory]
    [InlineData("dd/MM/yyyy HH:mm", "\"01/02/2026 03:04\"", "2026-02-01T03:04:00")]
    [InlineData("MM/dd/yyyy HH:mm", "\"01/02/2026 03:04\"", "2026-01-02T03:04:00")]
    [InlineData("MM/dd/yyyy HH:mm", "\"2026-05-06T00:00:00Z\"", "2026-05-06T00:00:00")]
    [InlineData("yyyyMMdd", "20260102", "2026-01-02T00:00:00")]
    public void A_named_time_format_comes_first(string format, string value, string expected) =>
        Assert.Equal([$"id=1 ts={expected}"], Sample.Load($"{{\"id\":1,\"ts\":{value}}}", new ReadOptions { TimeFormat = format }).Rows());

    [Theory]
    [InlineData("""{"id":1,"ts":"01/02/2026 03:04"}""", "'ts' is \"01/02/2026 03:04\", in which day and month could swap")]
    [InlineData("""{"id":1,"ts":"2026-02-30T00:00:00Z"}""", "'ts' must be a time")]
    [InlineData("""{"id":1.5}""", "'id' must be an integer of at most 64 bits, but is 1.5.")]
    [InlineData("""{"id":null}""", "'id' must be an integer")]
    [InlineData("""{"id":NaN}""", "'id' must be an integer")]
    [InlineData("""{"model":"m"}""", "the required key 'id' is missing.")]
    [InlineData("""{"id":1,"usage":{}}""", "the required key 'usage.tokens' is missing.")]
    [InlineData("""{"id":1,"steps":[{"name":1}]}""", "'steps[].name' must be text, but is 1.")]
    [InlineData("""{"id":1,"tier":"tin"}""", "'tier' must be one of gold, silver, but is \"tin\".")]
    [InlineData("""{"id":1,"latency_ms":"1,5"}""", "'latency_ms' must be a finite number")]
    [InlineData("""{"id":1,}""", "invalid JSON at character 9: expected a key in double quotes but found '}'.")]
    [InlineData("""{"id":01}""", "invalid JSON at character 8: expected ',' or '}' but found '1}'.")]
    [InlineData("""{"id":1} x""", "expected the end of the line but found 'x'.")]
    [InlineData("""{"id":1,"x":"C:\dir"}""", @"'\d' is no escape.")]
    [InlineData("""{"id":1,"x":"cut""", "the line ends inside a string.")]
    [InlineData("{\"id\":1,\"x\":\"\u001b[2J\"}", "the control character U+001B")]
    [InlineData("{\"id\":1,\"model\":\"\0}", "the control character U+0000")]
    [InlineData("{\"\0:1}", "the control character U+0000")]
    [InlineData("""{"id":1{"id":1}""", "expected ',' or '}'")]
    [InlineData("[1]", "a record must be a JSON object")]
    public void A_bad_line_is_refused_with_its_place_and_cause_whichever_columns_are_read(string line, string cause)
    {
        string text = $"{Sample.Ids(0, 2)}{line}\n{Sample.Ids(2, 1)}";

        var refusal = Assert.Throws<BadLineException>(() => Sample.Load(text));

        Assert.Equal(("test", 3), (refusal.File, refusal.Line));
        Assert.Contains(cause, refusal.Cause);
        Assert.Equal($"test, line 3: {refusal.Cause}", refusal.Message);
        Assert.Equal(
            refusal.Message,
            Assert.Throws<BadLineException>(() => new FileSource(Sample.Input(text), Sample.Schema, new()).Rows()).Message);
        Assert.Equal(["id=0", "id=1", "id=2"], Sample.Load(text, Sample.Skip).Rows());
    }

    [Fact]
    public void A_key_that_two_fields_could_mean_is_taken_for_neither()
    {
        var schema = new TableSchema("twins", [new("user_id", ColumnType.Integer), new("userId", ColumnType.Integer)]);

        Assert.Equal(["userId=2"], TableLoader.Load(Sample.Input("""{"UserID":1,"userId":2}"""), schema, new()).Rows());
    }

    [Fact]
    public void NaN_and_Infinity_are_missing_with_one_warning()
    {
        List<string> warnings = [];
        string[] values = ["1", "NaN", "Infinity", "-Infinity", "\"NaN\"", "1e999"];
        string text = string.Concat(values.Select(value => $"{{\"id\":1,\"latency_ms\":{value}}}\n"));

        var loaded = Sample.Load(text, new ReadOptions { OnWarning = warnings.Add });

        Assert.Equal(["id=1 latency_ms=1", .. Enumerable.Repeat("id=1", 5)], loaded.Rows());
        Assert.Equal(["test, line 2: NaN or Infinity in 'latency_ms' was read as missing (5 lines in all)."], warnings);
    }

    [Fact]
    public void NaN_within_a_payload_becomes_null_so_that_it_stays_JSON() =>
        Assert.Equal(["id=1 input=[null,null,\"NaN\"]"], Sample.Load("""{"id":1,"input":[NaN,-Infinity,"NaN"]}""").Rows());

    [Fact]
    public void Windows_1252_is_decoded_with_a_warning()
    {
        byte[] legacy = [0x93, .. "caf"u8, 0xE9, 0x85, 0x94, 0x80];
        var loaded =
            Sample.Load([.. "{\"id\":1,\"model\":\"é\"}\n{\"id\":2,\"input\":\"日本"u8, 0xE9, .. "\",\"model\":\""u8, .. legacy, .. "\"}"u8]);

        Assert.Equal(["id=1 model='é'", "id=2 model='“café…”€' input='日本é'"], loaded.Rows());
        Assert.Equal(["test, line 2: text that is not UTF-8 was read as Windows-1252."], loaded.Report.Warnings);
    }

    [Fact]
    public void A_bad_line_leaves_nothing_in_dictionaries_lists_or_bounds()
    {
        string good = """{"id":5,"model":"kept","tags":["kept"]}""" + "\n";
        string bad = """{"id":999999,"model":"lost","tags":["lost","lost"],"steps":[{"name":"lost"}],"ok":3}""" + "\n";

        var segment = Assert.Single(Sample.Load(bad + good + good + bad + good, Sample.Skip).Table.Segments);

        Assert.Equal(5, Assert.IsType<NumericChunk<byte>>(segment[0]).Max);
        Assert.Equal("kept"u8, Assert.IsType<TextChunk>(segment[1]).Pool.Bytes.Span);
        var tags = Assert.IsType<ListChunk>(segment[Sample.Schema.Find("tags")!.Index]);
        Assert.Equal([0, 1, 2, 3], tags.Offsets.ToArray());
        Assert.Equal("kept"u8, Assert.IsType<TextChunk>(tags.Elements[0]).Pool.Bytes.Span);
        Assert.IsType<NullChunk>(segment[Sample.Schema.Find("steps")!.Index]);
    }

    [Fact]
    public void Many_rows_fill_several_segments_with_dictionaries_only_where_text_repeats()
    {
        var ids = Enumerable.Range(0, 70_000).ToList();
        string text = string.Concat(ids.Select(id => $"{{\"id\":{id},\"model\":\"m{id / 3 % 5000}\",\"input\":\"u{id}\"}}\n"));

        var loaded = Sample.Load(text, new ReadOptions { BlockBytes = int.MaxValue });

        Assert.Equal([65_536, 4_464], loaded.Table.Segments.Select(segment => segment.RowCount));
        Assert.Equal(ids.Select(id => $"id={id} model='m{id / 3 % 5000}' input='u{id}'"), loaded.Rows());
        Assert.Equal(5000, Assert.IsType<TextChunk>(loaded.Table.Segments[0][1]).Pool.Count);
        Assert.Null(Assert.IsType<TextChunk>(loaded.Table.Segments[0][7]).Codes);
    }

    [Fact]
    public void Chunks_cut_from_shared_slabs_keep_their_own_values()
    {
        var memory = ChunkMemory.ForLoading(inputBytes: 100_000_000);
        var sources = Enumerable.Range(0, 40)
            .Select(index => Enumerable.Range(index, index * 3001).Select(value => (long)value << index).ToArray()).ToList();

        var chunks = sources.ConvertAll(values => NumericChunks.Narrow<long>(values, default, memory));
        GC.Collect();

        Assert.All(
            chunks, (chunk, index) => Assert.True(sources[index].SequenceEqual(Enumerable.Range(0, chunk.Length).Select(chunk.GetInt64))));
    }

    [Theory]
    [InlineData(200, 0)]
    [InlineData(60_000, 1)]
    [InlineData(int.MaxValue, -5)]
    [InlineData(long.MaxValue, 1L << 40)]
    public void Bounds_leave_out_missing_values_but_not_zeros(long max, long min)
    {
        var random = new Random(1);
        long[] values = [max, min, .. Enumerable.Range(0, 299).Select(row => row % 3 == 0 ? 0 : random.NextInt64(Math.Max(1, min), max))];
        ulong[] validity = new ulong[Bits.WordsFor(values.Length)];
        Enumerable.Range(0, values.Length).Where(row => row == 1 || values[row] != 0).ToList().ForEach(row => Bits.Set(validity, row));

        var chunk = NumericChunks.Narrow<long>(values, validity);

        Assert.Equal(values, Enumerable.Range(0, values.Length).Select(chunk.GetInt64));
        Assert.Equal((min, max), NumericChunks.Wrap<long>(values, validity) is var wide ? (wide.Min, wide.Max) : default);
    }
}
