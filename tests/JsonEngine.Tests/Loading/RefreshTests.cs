using JsonEngine.Columns;
using JsonEngine.Input;
using JsonEngine.Loading;

namespace JsonEngine.Tests.Loading;

public sealed class RefreshTests : IDisposable
{
    private static readonly ReadOptions Options = Sample.Skip with { BlockBytes = 100 };

    private readonly TempDirectory _directory = new();

    private string Active => _directory.PathOf("sample.jsonl");

    public void Dispose() => _directory.Dispose();

    [Fact]
    public void Appended_rows_are_added_and_old_segments_shared_across_a_roll()
    {
        File.WriteAllText(Active, Sample.Ids(0, 100));
        var before = Load(Sample.Schema);
        File.AppendAllText(Active, Sample.Ids(100, 5));
        Roll(1);
        File.WriteAllText(Active, Sample.Ids(105, 5));

        var after = before.Refresh();

        Assert.Equal(Enumerable.Range(0, 110).Select(id => $"id={id}"), after.Rows());
        Assert.Equal(100, before.Table.RowCount);
        Assert.All(before.Table.Segments.SkipLast(1), (segment, index) => Assert.Same(segment, after.Table.Segments[index]));
        Assert.Equal(after.Table.Segments, after.Refresh().Table.Segments);
    }

    [Fact]
    public void Only_new_messages_are_published()
    {
        List<string> messages = [];
        File.WriteAllText(Active, "oops\n" + Sample.Ids(0, 1));
        var loaded = TableLoader.Load(InputSet.FromPaths([Active]), null, Options with { OnWarning = messages.Add });
        File.AppendAllText(Active, Sample.Ids(1, 1));

        Assert.Equal(1, loaded.Refresh().Report.SkippedLines);
        Assert.Single(messages);
    }

    [Theory]
    [InlineData(1, true)]
    [InlineData(2, true)]
    [InlineData(3, false)]
    [InlineData(4, false)]
    public void After_any_change_a_refresh_gives_what_a_new_load_gives(int seed, bool isTyped)
    {
        var random = new Random(seed);
        var schema = isTyped ? Sample.Schema : null;
        string[] oddLines =
            [
                "{\"id\":0.5}\n", "{\"id\":\"text\"}\n", "{\"id\":1,\"late\":[1]}\r\n",
                "{\"id\":\n", $"{{\"id\":1,\"model\":\"{new string('x', 300)}\"}}\n",
            ];
        File.WriteAllText(Active, Sample.Ids(0, 1));
        var loaded = Load(schema);
        string unwritten = "";
        for (int step = 1; step <= 80; step++)
        {
            switch (random.Next(14))
            {
                case 0:
                    Roll(step);
                    File.WriteAllText(Active, Sample.Ids(step * 1000, 1));
                    break;
                case 1:
                    File.WriteAllText(Active, Sample.Ids(step * 1000, random.Next(1, 60)));
                    break;
                case 2:
                    Directory.GetFiles(_directory.Path, "sample.2*").Order().Take(1).ToList().ForEach(File.Delete);
                    break;
                default:
                    unwritten += Sample.Ids(step * 1000, random.Next(20))
                        + (random.Next(3) == 0 ? oddLines[random.Next(oddLines.Length)] : "");
                    int written = random.Next(unwritten.Length + 1);
                    File.AppendAllText(Active, unwritten[..written]);
                    unwritten = unwritten[written..];
                    break;
            }

            loaded = loaded.Refresh();
            var fresh = Load(schema);
            Assert.Equal(fresh.Table.Schema.Columns(), loaded.Table.Schema.Columns());
            Assert.Equal(fresh.Rows(), loaded.Rows());
            Assert.Equal(fresh.Report.Messages, loaded.Report.Messages);
        }
    }

    [Fact]
    public void A_scan_reports_a_line_that_no_longer_fits_the_schema_it_inferred()
    {
        File.WriteAllText(Active, Sample.Ids(0, 1));
        var source = new FileSource(InputSet.FromPaths([Active]), null, Options);
        Assert.Equal(["id=0"], source.Rows(0));

        File.AppendAllText(Active, "{\"id\":\"text\"}\n" + Sample.Ids(1, 1));

        Assert.Equal(["id=0", "id=1"], source.Rows(0));
        Assert.Contains("the file has changed", Assert.Single(source.Report.BadLines).Cause);
    }

    private LoadedTable Load(TableSchema? schema) => TableLoader.Load(InputSet.FromPaths([_directory.Path]), schema, Options);

    private void Roll(int number) => File.Move(Active, _directory.PathOf($"sample.20260101T000000{number:000}Z-0000.jsonl"));
}
