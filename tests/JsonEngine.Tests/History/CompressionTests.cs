using System.Text;
using DuckDB.NET.Data;
using JsonEngine.Indexing;
using JsonEngine.Storage;
using JsonEngine.Tests.Loading;
using JsonEngine.Tests.Storage;

namespace JsonEngine.Tests.History;

public sealed class CompressionTests : HistoryTest
{
    private static readonly string Large =
        string.Concat(Enumerable.Range(0, 9_000).Select(id => $"{{\"id\":{id},\"input\":\"{new string('x', 1000)}\"}}\n"));

    [Theory]
    [InlineData(FileCompression.Gzip, "{\"id\":3}\n", 0, "gzip")]
    [InlineData(FileCompression.Zstd, "{\"id\":3}\n", 0, "zstd")]
    [InlineData(FileCompression.Gzip, "junk", 20_000, "gzip")]
    [InlineData(FileCompression.Zstd, "\n", 0, "zstd")]
    [InlineData(FileCompression.Gzip, "", 20_000, null)]
    [InlineData(FileCompression.Gzip, "", 1, null)]
    [InlineData(FileCompression.Zstd, "", 100_000, null)]
    public void Bytes_after_the_compressed_data_give_a_warning_unless_they_are_padding(
        FileCompression compression, string after, int zeros, string? format)
    {
        var loaded = Sample.Load([.. Pack(Sample.Ids(1, 2), compression), .. Encoding.UTF8.GetBytes(after), .. new byte[zeros]]);

        Assert.Equal(["id=1", "id=2"], loaded.Rows());
        Assert.Equal(
            format is null ? [] : [$"test, line 3: the {format} data ends here, and the other bytes that follow it were not read."],
            loaded.Report.Warnings);
    }

    [Fact]
    public void A_zstd_window_of_two_gibibytes_and_a_skippable_first_frame_are_read()
    {
        byte[] longWindow = Convert.FromHexString("28b52ffd04a89100007b226964223a317d0a7b226964223a327d0ae8238518");

        Assert.Equal(["id=1", "id=2"], Sample.Load(longWindow).Rows());
        Assert.Equal(["id=1", "id=2"], Sample.Load([0x50, 0x2A, 0x4D, 0x18, 1, 0, 0, 0, 9, .. longWindow]).Rows());
    }

    [Fact]
    public void A_large_rolled_file_is_repacked_in_frames_that_other_readers_take()
    {
        using var compressor = new ZstdSharp.Compressor();
        string path = Temp.Write("sample.20260101T000000000Z-0000.jsonl.zst", compressor.Wrap(Encoding.UTF8.GetBytes(Large)).ToArray());
        var written = File.GetLastWriteTimeUtc(path);

        Assert.Equal(1, DirectoryIndex.Update(Temp.Path)[0].FilesRepacked);
        Assert.Equal(0, DirectoryIndex.Update(Temp.Path)[0].FilesRepacked);

        byte[] stored = File.ReadAllBytes(path);
        Assert.Equal(6, ZstdFrames.Find((offset, count) => [.. stored.Skip((int)offset).Take(count)], stored.Length)!.Stored.Length);
        Assert.Equal((Large, written), (Stored.Text(path), File.GetLastWriteTimeUtc(path)));
        Assert.Equal(8_999L * 9_000 / 2, LogStore.ScanJsonl(path).Query().Aggregate([], new() { ["sum"] = "sum(id)" })[0].GetInt64("sum"));
        using var duck = new DuckDBConnection("DataSource=:memory:");
        duck.Open();
        using var count = duck.CreateCommand();
        count.CommandText = $"select count(distinct id) from read_json('{path}')";
        Assert.Equal(9_000L, count.ExecuteScalar());
    }

    [Fact]
    public void Damage_within_a_frame_is_refused()
    {
        byte[] packed = Pack(Large, FileCompression.Zstd);
        packed[packed.Length / 2] ^= 1;

        Assert.Contains("zstd data is damaged", Assert.Throws<InputException>(() => Sample.Load(packed, Sample.Skip)).Message);
    }

    [Fact]
    public void Files_that_are_unpacked_side_by_side_keep_their_order_and_their_line_numbers()
    {
        for (int file = 0; file < 5; file++)
        {
            Append([.. Lines(file * 40, 40), .. file == 3 ? ["oops"] : Array.Empty<string>()]);
            Roll(file % 2 == 0 ? FileCompression.Gzip : FileCompression.Zstd);
        }

        var store = LogStore.ScanJsonl(Temp.Path, Reading);
        Assert.Equal(Enumerable.Range(0, 200), store.Query().Select("id").ToTable().Select(row => (int)row.GetInt64("id")!));
        Assert.Equal(41, Assert.Single(store.Report.BadLines).Line);
        var (error, _) = Scan(Sample.Schema, rows => rows.GroupBy(), Reading with { SkipBadLines = false });
        Assert.Contains("00004Z-0000.jsonl.zst, line 41", error);
    }
}
