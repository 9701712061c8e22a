using JsonEngine.Columns;
using JsonEngine.Indexing;
using JsonEngine.Input;
using JsonEngine.Storage;
using JsonEngine.Tests.Loading;

namespace JsonEngine.Tests.History;

public sealed class IndexTests : HistoryTest
{
    private static readonly Func<TextQuery, TextQuery> Figures =
        rows => rows.GroupBy(["model"], new() { ["n"] = "count", ["sum"] = "sum(latency_ms)", ["last"] = "max(at)" });

    public static TheoryData<bool, FileCompression, bool> Forms => new()
    {
        { true, FileCompression.None, false },
        { false, FileCompression.None, false },
        { true, FileCompression.Gzip, false },
        { false, FileCompression.Zstd, false },
        { true, FileCompression.Zstd, true },
    };

    [Theory]
    [MemberData(nameof(Forms))]
    public void A_scan_reads_only_the_blocks_whose_large_texts_it_returns(bool isTyped, FileCompression compression, bool inFrames)
    {
        Append(Lines(0, 900));
        Roll(compression, inFrames);
        Append(Lines(900, 100));
        Append($$"""{"id":1000,"model":"rare","at":1700001000,"latency_ms":500,"input":"{{new string('x', 70)}}"}""");
        Index();

        var schema = isTyped ? Sample.Schema : null;
        Assert.Equal(0, BlocksReadBy(schema, Figures));
        Assert.Equal(1, BlocksReadBy(schema, rows => rows.Filter("model = 'rare'")));
        Assert.Equal(0, BlocksReadBy(schema, rows => rows.Filter("model in ('none', 'other')")));
        Assert.Equal(2, BlocksReadBy(schema, rows => rows.Filter("id = 17 or id = 700")));
        Assert.Equal(1, BlocksReadBy(schema, rows => rows.OrderBy("latency_ms", descending: true).Take(1)));
        Assert.InRange(BlocksReadBy(schema, rows => rows.Filter("model = 'm3'").OrderBy("at").Skip(2).Take(3)), 3, 5);
        Assert.Equal(1, BlocksReadBy(schema, rows => rows.OrderBy("model", descending: true).Take(1)));
        Assert.Equal(1, BlocksReadBy(schema, rows => rows.Filter("upper(model) = 'RARE'")));
        Assert.Equal(1, BlocksReadBy(schema, rows => rows.OrderBy("abs(id - 300)").Take(1)));
        Assert.InRange(BlocksReadBy(schema, rows => rows.OrderBy("(id - 300.0) / (id - 300.0) * id").Take(2)), 1, 2);
        Assert.InRange(BlocksReadBy(schema, rows => rows.Filter("at >= '2023-11-14T22:29:55Z' and input contains '9'").GroupBy()), 2, 3);
    }

    [Fact]
    public void Sums_of_fractions_are_the_same_to_the_last_bit_with_the_index_and_in_any_compression()
    {
        Append(Lines(0, 500));
        string plain = Scan(Sample.Schema, Figures).Answer;
        Roll(FileCompression.Gzip);
        Assert.Equal(plain, Scan(Sample.Schema, Figures).Answer);
        Index();
        Assert.Equal((plain, 0), Scan(Sample.Schema, Figures));
    }

    [Theory]
    [InlineData("""{"id":"7"}""")]
    [InlineData("""{"id":7.5}""")]
    [InlineData("""{"id":null}""")]
    [InlineData("""{"model":"no id"}""")]
    [InlineData("""{"id":1,"id":2}""" + "\n{}")]
    [InlineData("""{"id":1,"Model":"m1","latencyMs":3}""")]
    [InlineData("""{"id":1,"model":5}""")]
    [InlineData("""{"id":1,"model":"2026-01-01T00:00:00Z"}""")]
    [InlineData("""{"id":1,"tier":"tin"}""")]
    [InlineData("""{"id":1,"tier":"gold","ok":true,"ts":"2026-01-01T00:00:00.5+02:00","tags":["a","b"]}""")]
    [InlineData("""{"id":1,"at":1700000000123}""")]
    [InlineData("""{"id":1,"at":-5}""")]
    [InlineData("""{"id":1,"at":1.5}""")]
    [InlineData("""{"id":1,"at":"2026-01-01"}""")]
    [InlineData("""{"id":1,"ts":1700000000}""")]
    [InlineData("""{"id":1,"latency_ms":NaN}""")]
    [InlineData("""{"id":1,"latency_ms":1e999}""")]
    [InlineData("""{"id":9007199254740993,"latency_ms":9007199254740993}""")]
    [InlineData("""{"id":1,"usage":{}}""")]
    [InlineData("""{"id":1,"usage":{"tokens":3},"usage.tokens":4}""")]
    [InlineData("""{"id":1,"usage.tokens":4}""")]
    [InlineData("""{"id":1,"usage":null,"tags":[],"input":null}""")]
    [InlineData("""{"id":1,"tags":["a",null]}""")]
    [InlineData("""{"id":1,"tags":[1]}""")]
    [InlineData("""{"id":1,"steps":[{"name":"a","scores":[1,null]},{"scores":[]}]}""")]
    [InlineData("""{"id":1,"steps":[null]}""")]
    [InlineData("""{"id":1,"input":{"a":[1]}}""")]
    [InlineData("""{"id":1}{"id":2}""")]
    [InlineData("{\"id\":1,\n \n[1]\n")]
    public void An_odd_line_means_what_it_means_without_the_index(string odd)
    {
        File.WriteAllLines(Active, [.. Lines(0, 10), odd, .. Lines(10, 10)]);
        Index();

        foreach (var schema in new[] { Sample.Schema, null })
        {
            foreach (var options in new[] { Reading, Reading with { SkipBadLines = false } })
            {
                Func<TextQuery, TextQuery>[] queries =
                [
                    .. "id model at latency_ms ts ok tier tags usage.tokens".Split(' ').Select(Only),
                    rows => rows.Filter("id = 1"),
                    rows => rows.Filter("id > 100000").GroupBy(),
                    rows => rows.OrderBy("id").Take(3),
                ];
                Assert.All(queries, query => Assert.Equal(Load(schema, query, options), Scan(schema, query, options).Answer));
            }
        }

        static Func<TextQuery, TextQuery> Only(string column) => rows => rows.Select(column);
    }

    [Fact]
    public void A_word_is_found_however_it_is_written_and_only_in_its_column()
    {
        string padding = new('x', 70);
        string[] inputs = ["\"a needle\"", "\"n\\u0065edle\"", "[ {\"needle\" : 1} ]", "\"\\needle\"", "\"Needle\"", "\"nee dle\""];
        Append(inputs.SelectMany((input, id) => (string[])
            [$"{{\"id\":{id},\"input\":{input}}}", .. Lines(100, 4), $"{{\"id\":9,\"model\":\"needle\",\"input\":\"{padding}\"}}"]));
        foreach (bool isIndexed in new[] { false, true })
        {
            _ = isIndexed ? Index() : [];
            Assert.Equal(
                "{\"id\":0} {\"id\":1} {\"id\":2}",
                Scan(Sample.Schema, rows => rows.Filter("input contains 'needle'").Select("id")).Answer.Trim().ReplaceLineEndings(" "));
            Assert.Equal("{\"count\":2}", Scan(null, rows => rows.Filter("id > 0 and input contains 'needle'").GroupBy()).Answer.Trim());
        }
    }

    [Fact]
    public void An_edit_that_keeps_the_size_and_the_time_is_noticed()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Elsewhere a file has no time that a program cannot set.");
        Append(Lines(0, 100));
        Index();
        var written = File.GetLastWriteTimeUtc(Active);
        File.WriteAllText(Active, File.ReadAllText(Active).Replace(":50,\"model\":\"m1", ":50,\"model\":\"m9", StringComparison.Ordinal));
        File.SetLastWriteTimeUtc(Active, written);
        Append(Line(100));

        Assert.Equal("{\"id\":50}", Scan(Sample.Schema, rows => rows.Filter("model = 'm9'").Select("id")).Answer.Trim());
    }

    [Fact]
    public void The_seal_follows_our_appends_and_no_other_change()
    {
        Append(Lines(0, 100));
        Index();
        Append(Lines(100, 5));
        Assert.Equal(StampOfActive(), IndexSeal.Read(Active)!.Stamp);
        Assert.InRange(BlocksReadBy(Sample.Schema, Figures), 2, 3);

        File.AppendAllLines(Active, Lines(105, 1));
        Append(Lines(106, 1));
        Assert.NotEqual(StampOfActive(), IndexSeal.Read(Active)!.Stamp);
        Assert.InRange(BlocksReadBy(Sample.Schema, Figures), 2, 4);

        FileStamp StampOfActive()
        {
            using var file = File.OpenHandle(Active);
            return FileStamp.Of(file);
        }
    }

    [Fact]
    public void Any_damaged_byte_changes_no_answer_and_the_next_update_mends_it()
    {
        Append(Lines(0, 12));
        Index();
        string expected = Load(Sample.Schema, rows => Figures(rows.Filter("model = 'm1' or at > 1700000008")));
        foreach (string path in IndexPaths)
        {
            byte[] intact = File.ReadAllBytes(path);
            for (int place = 0; place < intact.Length; place += 7)
            {
                File.WriteAllBytes(path, [.. intact[..place], (byte)(intact[place] ^ 0x10), .. intact[(place + 1)..]]);
                Assert.Equal(expected, Scan(Sample.Schema, rows => Figures(rows.Filter("model = 'm1' or at > 1700000008"))).Answer);
            }

            File.WriteAllBytes(path, [.. intact[..30], .. new byte[20], .. intact[50..]]);
            Index();
            Assert.Equal(0, BlocksReadBy(Sample.Schema, rows => rows.Select("id", "model")));
        }
    }

    [Fact]
    public void An_update_writes_only_what_is_new_and_drops_what_is_gone()
    {
        Append(Lines(0, 50));
        string first = Roll();
        Append(Lines(50, 50));
        Assert.Equal((2, 2), Index() is [var all] ? (all.Files, all.FilesUpdated) : default);
        Assert.Equal(0, Index()[0].FilesUpdated);

        Append("""{"id":100,"late":{"key":true},"at":"soon"}""");
        File.Delete(first);
        Assert.Equal(1, Index()[0].FilesUpdated);
        Assert.Equal(["sample.jsonl"], IndexFiles.List(Temp.Path).Select(file => file.Data).Distinct());
        Assert.Equal(0, BlocksReadBy(null, rows => rows.Select("id", "late.key", "at")));
    }

    [Fact]
    public void Indexing_a_folder_of_logs_leaves_it_standing_for_all_its_files()
    {
        Temp.Write("a.jsonl", Sample.Ids(0, 3));
        Temp.Write("b.ndjson", Sample.Ids(3, 3));
        Temp.Write("c.jsonl", "[\n{\"id\":6}\n]\n");

        Assert.Contains(
            "c.jsonl is not UTF-8 with one record on each line", Assert.Single(Index().SelectMany(channel => channel.Warnings)));
        Assert.Equal(7, LogStore.ScanJsonl(Temp.Path).RowCount);
        Erase("id = 4");
        Assert.Equal(6, LogStore.ScanJsonl(Temp.Path).RowCount);
    }

    [Fact]
    public void The_index_and_an_erased_file_are_no_easier_to_read_than_the_data()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "These are Unix permissions.");
        if (!OperatingSystem.IsWindows())
        {
            const UnixFileMode Mode = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.GroupRead;
            new LineAppender(Active) { Mode = Mode }.Append(System.Text.Encoding.UTF8.GetBytes(Sample.Ids(0, 9)));
            Index();
            Erase("id = 3");

            foreach (string file in Directory.GetFiles(Temp.Path, "*", SearchOption.AllDirectories))
            {
                Assert.Equal((file, Mode), (file, File.GetUnixFileMode(file)));
            }
        }
    }

    [Fact]
    public void Every_pass_of_a_pinned_query_sees_the_same_rows()
    {
        Append(Lines(0, 10));
        Roll();
        Append(Lines(10, 10));
        var store = CompilerServices.StoreData.Scan(InputSet.FromPaths([Temp.Path]), Sample.Schema, Reading);
        using var pinned = Querying.Execution.Pinning.Pin(store.All());
        Assert.Equal(20, CountPinned());

        Append(Lines(20, 5));
        Roll(FileCompression.Zstd);
        Append(Lines(25, 5));
        Erase("id < 3");

        Assert.Equal((20, 27), (CountPinned(), store.RowCount));

        int CountPinned() => pinned.Query.Run(new HashSet<int> { 0 }).Sum(batch => batch.Count);
    }

    [Fact]
    public void A_refresh_does_not_heed_the_token_of_the_load()
    {
        Append(Lines(0, 2));
        using var request = new CancellationTokenSource();
        var store = LogStore.FromJsonl(Active, new ReadOptions { Cancellation = request.Token });
        request.Cancel();
        Append(Line(2));

        Assert.Equal(3, store.Refresh().RowCount);
    }

    [Fact]
    public void A_missing_directory_is_named() =>
        Assert.Contains(
            "nowhere does not exist",
            Assert.Throws<DirectoryNotFoundException>(() => DirectoryIndex.Update(Temp.PathOf("nowhere"))).Message);

    private long BlocksReadBy(TableSchema? schema, Func<TextQuery, TextQuery> query)
    {
        var (answer, blocks) = Scan(schema, query);
        Assert.Equal(Load(schema, query), answer);
        Assert.True(answer is "" or ['{', ..], answer);
        return blocks;
    }
}
