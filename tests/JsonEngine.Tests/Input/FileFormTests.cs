using System.Text;
using System.Text.Json;
using JsonEngine.Input;
using JsonEngine.Loading;
using JsonEngine.Storage;
using JsonEngine.Tests.Loading;

namespace JsonEngine.Tests.Input;

public class FileFormTests
{
    private const string Clean = """
        {"id":1,"model":"café 🙂 \"}] \\","tags":["a","b"]}
        {"id":2,"usage":{"tokens":7},"steps":[{"name":"x"},{"name":"y"}]}
        {"id":3}

        """;

    private static readonly string[] CleanRows =
        ["id=1 model='café 🙂 \"}] \\' tags=[='a', ='b']", "id=2 usage={} usage.tokens=7 steps=[name='x', name='y']", "id=3"];

    private static readonly string[] Records = Clean.Split('\n', StringSplitOptions.RemoveEmptyEntries);

    private static readonly Dictionary<string, byte[]> Forms = new()
    {
        ["clean"] = Utf8(Clean),
        ["UTF-8 mark"] = Utf8('\uFEFF' + Clean),
        ["joined files with marks"] = Utf8(string.Concat(Records.Select(record => $"\uFEFF{record}\n"))),
        ["UTF-16 LE"] = Encoding.Unicode.GetBytes(Clean),
        ["UTF-16 BE"] = Encoding.BigEndianUnicode.GetBytes(Clean),
        ["UTF-16 LE, marked"] = Encoding.Unicode.GetBytes('\uFEFF' + Clean),
        ["UTF-16 BE, marked"] = Encoding.BigEndianUnicode.GetBytes('\uFEFF' + Clean),
        ["UTF-32, marked"] = Encoding.UTF32.GetBytes('\uFEFF' + Clean),
        ["CRLF"] = Utf8(Clean.ReplaceLineEndings("\r\n")),
        ["CR"] = Utf8(Clean.ReplaceLineEndings("\r")),
        ["blank lines"] = Utf8("\n \n" + Clean.ReplaceLineEndings(" \n\t\n\n  ")),
        ["no final newline"] = Utf8(Clean.TrimEnd()),
        ["Ctrl-Z"] = Utf8(Clean + "\u001a"),
        ["gzip"] = Pack(Utf8(Clean), FileCompression.Gzip),
        ["zstd"] = Pack(Utf8(Clean), FileCompression.Zstd),
        ["joined gzip"] = [.. Utf8(Clean).Chunk(50).SelectMany(part => Pack(part, FileCompression.Gzip))],
        ["joined zstd"] = [.. Utf8(Clean).Chunk(50).SelectMany(part => Pack(part, FileCompression.Zstd))],
        ["array"] = Utf8($"[{string.Join(",", Records)}]"),
        ["array, a record a line"] = Utf8($"[\n{string.Join(",\n", Records)}\n]\n"),
        ["pretty array"] = Utf8(Pretty($"[{string.Join(",", Records)}]", indent: 4)),
        ["pretty objects"] = Utf8(string.Join("\n", Records.Select(record => Pretty(record, indent: 2)))),
        ["pretty objects, no gap"] = Utf8(string.Concat(Records.Select(record => Pretty(record, indent: 2)))),
        ["pretty objects, no indent"] = Utf8(string.Join("\n", Records.Select(record => Pretty(record, indent: 0)))),
        ["gzip of a pretty UTF-16 array"] =
            Pack(Encoding.Unicode.GetBytes('\uFEFF' + Pretty($"[{string.Join(",", Records)}]", indent: 2).ReplaceLineEndings("\r\n")),
                FileCompression.Gzip),
    };

    public static TheoryData<string> FormNames => [.. Forms.Keys];

    [Theory]
    [MemberData(nameof(FormNames))]
    public void Every_reader_gives_the_same_as_for_a_clean_file(string form)
    {
        byte[] bytes = Forms[form];
        using var directory = new TempDirectory();
        string path = directory.Write("data", bytes);
        Func<InputSet>[] inputs =
        [
            () => InputSet.FromPaths([path]),
            () => InputSet.FromStream(new MemoryStream([0, .. bytes]) { Position = 1 }, "stream"),
            () => InputSet.FromStream(new Pipe(bytes.Chunk(1)), "pipe"),
        ];
        foreach (var input in inputs)
        {
            var loaded = TableLoader.Load(input(), Sample.Schema, new ReadOptions { BlockBytes = 7 });
            Assert.Equal(CleanRows, loaded.Rows());
            Assert.Empty(loaded.Report.Messages);
            Assert.Equal(CleanRows, TableLoader.Load(input(), null, ReadOptions.Default).Refresh().Rows());
            Assert.Equal(CleanRows, new FileSource(input(), null, ReadOptions.Default).Rows(Enumerable.Range(0, 6)));
            var records = new RecordReader(input(), null, ReadOptions.Default).Read().Select(record => JsonElement.Parse(record.Json.Span));
            Assert.Equal(Records.Select(record => JsonElement.Parse(record)), records.ToList(), JsonElement.DeepEquals);
        }
    }

    [Theory]
    [InlineData("")]
    [InlineData("\uFEFF \r\n\n")]
    [InlineData("[ ]\n")]
    public void Input_without_records_is_an_empty_table(string text)
    {
        Assert.Empty(Sample.Load(text).Rows());
        Assert.Empty(Sample.Infer(text).Report.Messages);
    }

    [Theory]
    [InlineData("{\"id\":1}\n{\"id\":2,\"model\":\"cu", 2)]
    [InlineData("{\"id\":1}\n\n{\"id\":2,\"usage\":{\"tokens\":1}", 3)]
    [InlineData("[\n{\"id\":1},\n{\"id\":\n", 3)]
    [InlineData("[\n{\"id\":1},\n", 3)]
    [InlineData("{\n \"id\": 1\n}\n{\n \"id\": tr", 4)]
    public void A_cut_last_record_is_ignored_with_a_note(string text, int line)
    {
        var loaded = Sample.Load(text);

        Assert.Equal(["id=1"], loaded.Rows());
        Assert.StartsWith($"test, line {line}: the last record is cut short", Assert.Single(loaded.Report.Notes));
    }

    [Theory]
    [InlineData("{\"id\":\n{\"id\":1}\n{\"id\":2}\n", 1)]
    [InlineData("started, logging to a file\n{\"id\":1}\n{\"id\":2}\n", 1)]
    [InlineData("[INFO] started\n{\"id\":1}\n{\"id\":2}\n", 1)]
    [InlineData("{\"id\":1}\r\n\r{\"id\":\"open\n{\"id\":2}\n", 3)]
    [InlineData("{\"id\":1}\n{\"id\":2}\nrubbish", 3)]
    [InlineData("[{\"id\":1},\n7,\n{\"id\":2}]", 2)]
    [InlineData("[{\"id\":1},{\"id\":2},{\"id\":\"]", 1)]
    [InlineData("[\n  {\n    \"id\": 1\n  },\n  {\n    \"id\": \"open\n  },\n  {\n    \"id\": 2\n  }\n]", 5)]
    [InlineData("{\n  \"id\": 1\n}\n{\n  \"usage\": {\n{\n  \"id\": 2\n}\n", 4)]
    public void A_bad_line_costs_no_other_and_has_its_true_number(string text, int line)
    {
        foreach (int blockBytes in new[] { 1, 2, 3, 5, 1000 })
        {
            var loaded = Sample.Load(text, Sample.Skip with { BlockBytes = blockBytes });

            Assert.Equal(["id=1", "id=2"], loaded.Rows());
            Assert.Equal(line, Assert.Single(loaded.Report.BadLines).Line);
        }
    }

    [Fact]
    public void Skipped_lines_are_all_counted_and_the_first_are_named()
    {
        var report = Sample.Load(string.Concat(Enumerable.Repeat("{\"id\":1}\n{}\n", 250)), Sample.Skip).Report;

        Assert.Equal((250, 100), (report.SkippedLines, report.BadLines.Count));
        Assert.Equal(
            "Skipped 250 bad lines (test, lines 2, 4, 6, 8, 10, ...). The first: the required key 'id' is missing.", report.ToString());
    }

    [Theory]
    [InlineData("id,model\n1,\"{a}\"\n", "it looks like CSV, starting with 'id,model'")]
    [InlineData("\"id\";\"model\"\r\n1;a\r\n", "it looks like CSV")]
    [InlineData("<?xml version=\"1.0\"?>", "it looks like XML")]
    [InlineData("PAR1\u0015\n{", "it is a Parquet file")]
    [InlineData("just words\n", "it starts with 'just words'")]
    public void Another_format_is_refused_as_such_even_when_skipping(string text, string cause) =>
        Assert.StartsWith($"test is not JSON: {cause}", Assert.Throws<InputException>(() => Sample.Infer(text, Sample.Skip)).Message);

    [Theory]
    [InlineData(FileCompression.Gzip)]
    [InlineData(FileCompression.Zstd)]
    public void Compressed_data_that_is_cut_short_never_passes_for_whole(FileCompression compression)
    {
        byte[] packed = Pack(Utf8(Sample.Ids(0, 30_000)), compression);
        foreach (int length in new[] { 12, packed.Length * 9 / 10, packed.Length - 1 })
        {
            Assert.Contains("data is cut short", Assert.Throws<BadLineException>(() => Sample.Load(packed[..length])).Cause);
            var salvaged = Sample.Load(packed[..length], Sample.Skip);
            Assert.Equal(salvaged.Table.RowCount + 1, Assert.Single(salvaged.Report.BadLines).Line);
        }
    }

    [Fact]
    public void Damaged_gzip_is_refused()
    {
        byte[] packed = Pack(Utf8(Clean), FileCompression.Gzip);
        packed[^6] ^= 1;

        Assert.Contains("gzip data is damaged", Assert.Throws<InputException>(() => Sample.Load(packed, Sample.Skip)).Message);
    }

    private static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    private static string Pretty(string json, int indent)
    {
        var text = new MemoryStream();
        using (var writer = new Utf8JsonWriter(text, new JsonWriterOptions { Indented = true, IndentSize = indent }))
        {
            JsonElement.Parse(json).WriteTo(writer);
        }

        return Encoding.UTF8.GetString(text.ToArray());
    }

    private static byte[] Pack(byte[] bytes, FileCompression compression)
    {
        var packed = new MemoryStream();
        using (var packer = Compressed.Compress(packed, compression))
        {
            packer.Write(bytes);
        }

        return packed.ToArray();
    }
}
