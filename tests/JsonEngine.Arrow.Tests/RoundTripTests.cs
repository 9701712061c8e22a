namespace JsonEngine.Arrow.Tests;

public sealed class RoundTripTests : FileTest
{
    private const string Executions = """
        {"schema_version":1,"trace_id":"a","task_id":"t","engine_id":"e","timestamp":1700000000,"input":"{\"text\":1}","output":{"a":[1,"é"]},"metrics":{"latency_ms":17,"success":true}}
        {"schema_version":1,"trace_id":"b","task_id":"t","engine_id":"e","timestamp":1700000001,"input":null,"output":7,"metrics":{"latency_ms":3,"success":false}}
        """;

    [Theory]
    [MemberData(nameof(Formats))]
    public void Queries_on_a_saved_store_agree_with_LINQ_to_Objects(string format)
    {
        foreach (int count in new[] { 0, 1, 64, 700 })
        {
            var rows = RandomRows.Make(count, count);
            var file = Open(Save(
                SpecimenStore.FromJsonl(Utf8(RandomRows.ToJsonl(rows)), new ReadOptions { BlockBytes = 4000 }).Export(),
                format,
                $"{count}"));
            var store = SpecimenStore.From(file);
            Assert.Equal(RandomRows.ToJsonl(rows), RandomRows.ToJsonl(store));
            for (int seed = 0; seed < 40; seed++)
            {
                RandomQuery.Make((count * 100) + seed).Check(rows, store, store.Query());
            }
        }
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void A_filtered_scan_of_several_batches_is_saved_in_order(string format)
    {
        var rows = RandomRows.Make(5, 70_000);
        var file = Open(Save(SpecimenStore.ScanJsonl(Utf8(RandomRows.ToJsonl(rows))).Where(e => e.Id % 100 != 0).Export(), format));
        Assert.Equal(RandomRows.ToJsonl(rows.Where(e => e.Id % 100 != 0)), RandomRows.ToJsonl(SpecimenStore.From(file)));
    }

    [Theory]
    [InlineData("""{"a":[[1,2],[],null,[null]]}|{"a":[]}|{}""")]
    [InlineData("""{"a":[{"b":[{"c":"x"},{}]},{"b":[]},{}],"d":{"e":{"f":true}}}|{"d":{}}|{"d":{"e":{}}}""")]
    [InlineData("""{"empty":{},"list":[{},{}],"a.b":1,"a":{"b":2},"x/y~":"z"}|{"list":[]}""")]
    [InlineData("""{"at":"2026-01-01T00:00:00.0000001Z"}|{"at":"1969-12-31T23:59:59.9999999Z"}""")]
    [InlineData("""{"at":"0001-01-01T00:00:00Z"}|{"at":"9999-12-31T23:59:59.999999Z"}""")]
    [InlineData("""{"n":-9223372036854775808,"x":1E-300,"s":""}|{"n":9223372036854775807,"x":0.1,"s":"\u0000"}""")]
    [InlineData("""{"a":255,"b":256,"c":65535,"d":65536,"e":-1,"f":2147483647,"g":2147483648,"h":-2147483649}|{}""")]
    public void Awkward_shapes_survive(string lines)
    {
        foreach (string format in new[] { "arrow", "parquet" })
        {
            Assert.Equal(lines.Split('|'), Lines(LogStore.From(Open(Save(lines.Replace('|', '\n'), format)))));
        }
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void Payloads_and_unix_times_survive(string format)
    {
        var file = Open(Save(EngineExecutionStore.FromJsonl(Utf8(Executions)).Export(), format));
        Assert.Equal(Executions.Split('\n'), Lines(LogStore.From(file)));
        Assert.Equal(Executions.Split('\n'), EngineExecutionStore.From(file).AsEnumerable().Select(call => call.ToJson()));
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void Inferred_columns_open_under_a_schema(string format)
    {
        const string Line = """{"schema_version":1,"traceId":"a","task_id":"2026-01-01T00:00:00Z","engine_id":"e","timestamp":1700000000,"input":{"q":[1]},"output":"x","metrics":{"latency_ms":"17","success":true,"cost_usd":2},"tags":[]}""";
        Assert.Equal(
            EngineExecutionStore.FromJsonl(Utf8(Line)).First().ToJson(),
            EngineExecutionStore.From(Open(Save(Line, format))).First().ToJson());
    }

    [Theory]
    [InlineData("""{"kind":"a"}""", "it lacks the column 'id'")]
    [InlineData("""{"id":1}|{"kind":"a"}""", "'id' is required")]
    [InlineData("""{"id":1,"inner":{"name":"a"}}""", "'inner.score' is required")]
    [InlineData("""{"id":1.5}""", "'id' holds '1.5'")]
    [InlineData("""{"id":1,"level":"mild"}""", "'level' holds 'mild'")]
    [InlineData("""{"id":1,"inner":3}""", "'inner' holds '3'")]
    [InlineData("""{"id":1,"steps":[3]}""", "'steps' are not objects")]
    public void Rows_that_break_the_schema_are_refused_by_column(string lines, string fault)
    {
        var file = Open(Save(lines.Replace('|', '\n'), "arrow"));
        Assert.Contains(fault, Assert.Throws<InputException>(() => SpecimenStore.From(file).ToList()).Message, StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void Several_files_are_read_under_the_union_of_their_columns(string format)
    {
        Save("""{"n":1,"id":7,"o":{"a":1}}""", format, "day-1");
        Save("""{"n":0.5,"id":"x","o":{"b":2},"late":true}""", format, "day-2");
        Assert.Equal(
            ["""{"n":1,"id":"7","o":{"a":1}}""", """{"n":0.5,"id":"x","o":{"b":2},"late":true}"""],
            Lines(LogStore.From(Open(Temp.PathOf($"day-*.{format}")))));
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void A_store_keeps_its_file_until_it_is_refreshed_or_disposed(string format)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows cannot replace a mapped file.");
        var file = Open(Save("""{"n":1}""", format));
        var store = LogStore.From(file);
        Save("""{"n":2}""", format);
        Assert.Equal(["""{"n":1}"""], Lines(store));
        Assert.Equal(["""{"n":2}"""], Lines(store.Refresh()));

        var result = store.Query().ToTable();
        file.Dispose();
        Assert.Equal(1, result[0].GetInt64("n"));
        Assert.Throws<ObjectDisposedException>(() => Lines(store));
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void A_failed_save_leaves_the_old_file(string format)
    {
        string path = Save("""{"n":1}""", format);
        Assert.Throws<BadLineException>(() => Save(SpecimenStore.ScanJsonl(Utf8("{\"id\":1}\n{oops}\n")).Export(), format));
        Assert.Equal([path], Directory.GetFiles(Temp.Path));
        Assert.Equal(["""{"n":1}"""], Lines(LogStore.From(Open(path))));
    }
}
