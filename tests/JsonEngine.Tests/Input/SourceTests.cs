using System.Text;
using JsonEngine.Columns;
using JsonEngine.Input;
using JsonEngine.Loading;
using JsonEngine.Tests.Loading;

namespace JsonEngine.Tests.Input;

public sealed class SourceTests : IDisposable
{
    private const string Rolled = "events.20260101T000000000Z-0000.jsonl.gz";

    private readonly TempDirectory _directory = new();

    public void Dispose() => _directory.Dispose();

    [Theory]
    [InlineData($"events.jsonl {Rolled} comparisons.jsonl rejected.jsonl", "", "engine_execution", $"{Rolled} events.jsonl")]
    [InlineData($"events.jsonl {Rolled} comparisons.jsonl rejected.jsonl", "", null, $"{Rolled} events.jsonl")]
    [InlineData("events.jsonl comparisons.jsonl", "", "comparison_result", "comparisons.jsonl")]
    [InlineData("events.jsonl training_samples.jsonl", "", "training_sample", "training_samples.jsonl")]
    [InlineData("events.jsonl tool_call.jsonl", "", "tool_call", "tool_call.jsonl")]
    [InlineData("events.jsonl", "", "comparison_result", "")]
    [InlineData(".jsonengine/lock llm_log.jsonl rejected.jsonl", "", null, "llm_log.jsonl")]
    [InlineData("b.jsonl a.ndjson c.JSONL.gz settings.json .hidden.jsonl notes.txt", "", null, "a.ndjson b.jsonl c.JSONL.gz")]
    [InlineData("monday.jsonl tuesday.jsonl", "", "llm_log", "monday.jsonl tuesday.jsonl")]
    [InlineData("b.json a.json", "", null, "a.json b.json")]
    [InlineData("a1.log a2.log a10.log b1.log", "a?.log", null, "a1.log a2.log")]
    [InlineData("x/a.log y/a.log y/z/a.log", "*/a.log", null, "x/a.log y/a.log")]
    [InlineData("a.log x/a.log y/z/a.log y/b.txt", "**/*.log", null, "a.log x/a.log y/z/a.log")]
    [InlineData("x/events.jsonl x/rejected.jsonl y/events.jsonl", "*", "engine_execution", "x/events.jsonl y/events.jsonl")]
    public void A_directory_or_pattern_stands_for_these_files(string present, string path, string? schema, string expected)
    {
        Array.ForEach(present.Split(' '), name => _directory.Write(name, ""));

        using var files = InputSet.FromPaths([_directory.PathOf(path)])
            .Resolve(schema is null ? null : InputPaths.ChannelOf(schema), isReadOnce: true);

        Assert.Equal(expected, string.Join(' ', files.Select(file => Path.GetRelativePath(_directory.Path, file.Name).Replace('\\', '/'))));
    }

    [Theory]
    [InlineData("missing.jsonl", "does not exist")]
    [InlineData("*.jsonl", "No file matches")]
    [InlineData("", "holds no .jsonl")]
    public void A_path_that_finds_nothing_is_an_error(string path, string message)
    {
        _directory.Write("table.csv", "a,b");

        Assert.Contains(message, Assert.Throws<FileNotFoundException>(() => Load(_directory.PathOf(path))).Message);
    }

    [Fact]
    public void Each_file_has_its_own_form_and_its_own_line_numbers()
    {
        string first = _directory.Write("a.jsonl", Sample.Ids(0, 50).TrimEnd());
        string second = _directory.Write("b.json", Encoding.Unicode.GetBytes("[\n{\"id\":50},\n{}]"));
        string third = _directory.Write("c.jsonl", Sample.Ids(51, 49) + "{}\n");

        var loaded = Load(first, second, third);

        Assert.Equal(Enumerable.Range(0, 100).Select(id => $"id={id}"), loaded.Rows());
        Assert.Equal([(second, 3), (third, 50)], loaded.Report.BadLines.Select(bad => (bad.File, bad.Line)));
    }

    [Fact]
    public void Lines_from_the_middle_of_a_file_keep_their_numbers_and_are_never_taken_for_another_format()
    {
        var input = InputSet.FromLines("a,b\n\nc,d\n"u8.ToArray(), "test", firstLine: 41);

        Assert.Equal([41, 43], TableLoader.Load(input, Sample.Schema, Sample.Skip).Report.BadLines.Select(bad => bad.Line));
        Assert.Equal([41, 43], new RecordReader(input, null, Sample.Skip).Read().Select(record => record.Line));
    }

    [Fact]
    public void A_pipe_can_be_scanned_again_also_after_a_scan_that_stopped_early()
    {
        var pipe = new Pipe(Encoding.UTF8.GetBytes(Sample.Ids(0, 20_000)).Chunk(1000));
        var source = new FileSource(InputSet.FromStream(pipe, "pipe"), Sample.Schema, new ReadOptions { BlockBytes = 1000 });

        Assert.True(source.Scan(new ScanRequest(new HashSet<int>(), 2, default), segment => segment.RowCount).First() > 0);
        Assert.InRange(pipe.BytesGiven, 1, 100_000);
        Assert.Equal(Enumerable.Range(0, 20_000).Select(id => $"id={id}"), source.Rows(0));
        Assert.Equal(20_000, source.Rows(0).Count);
    }

    [Fact]
    public void A_record_is_handed_on_before_the_pipe_gives_more()
    {
        var pipe = new Pipe(Enumerable.Repeat("{\"id\":1}\n"u8.ToArray(), int.MaxValue));

        var record = new RecordReader(InputSet.FromStream(pipe, "pipe"), null, ReadOptions.Default).Read().ElementAt(2);

        Assert.Equal(("{\"id\":1}", "pipe", 3), (Encoding.UTF8.GetString(record.Json.Span), record.File, record.Line));
        Assert.Equal(27, pipe.BytesGiven);
    }

    [Fact]
    public void The_record_reader_reports_what_its_caller_rejects_and_decodes_only_on_request()
    {
        var input = InputSet.FromBytes((byte[])[.. "{}\n\n{\"a\":\""u8, 0xE9, .. "\"}\n{\"cut"u8], "test");
        var reader = new RecordReader(input, null, Sample.Skip) { DecodesLegacyText = true };

        var last = reader.Read().Last();
        reader.Reject(last, "not wanted.");

        Assert.Equal("{\"a\":\"é\"}"u8, last.Json.Span);
        Assert.Equal([new BadLine("test", 3, "not wanted.")], reader.Report.BadLines);
        Assert.Equal((1, 1), (reader.Report.Warnings.Count, reader.Report.Notes.Count));
        Assert.Equal(0xE9, new RecordReader(input, null, Sample.Skip).Read().Select(record => record.Json.ToArray()).Last()[6]);
    }

    [Fact]
    public void Progress_rises_to_the_total_and_cancellation_stops_it()
    {
        string text = Sample.Ids(0, 1000);
        List<ReadProgress> reports = [];
        using var cancellation = new CancellationTokenSource();
        var options = new ReadOptions { BlockBytes = 1000, Cancellation = cancellation.Token };

        Sample.Load(text, options with { Progress = new Listener(reports.Add) });

        Assert.Equal(new ReadProgress(text.Length, text.Length, 1000), reports[^1]);
        Assert.Equal(Enumerable.Range(1, 10).Select(block => block * 1000L), reports.SkipLast(1).Select(report => report.BytesRead));
        Assert.ThrowsAny<OperationCanceledException>(
            () => Sample.Load(text, options with { Progress = new Listener(_ => cancellation.Cancel()) }));
    }

    private static LoadedTable Load(params string[] paths) =>
        TableLoader.Load(InputSet.FromPaths(paths), Sample.Schema, Sample.Skip with { BlockBytes = 64 });

    private sealed class Listener(Action<ReadProgress> onReport) : IProgress<ReadProgress>
    {
        public void Report(ReadProgress value) => onReport(value);
    }
}
