using JsonEngine.Input;
using JsonEngine.Loading;
using JsonEngine.Tests.Loading;

namespace JsonEngine.Tests.Input;

public class LimitTests
{
    [Theory]
    [InlineData(30, "\n", null)]
    [InlineData(30, "\r\n", 11)]
    [InlineData(300_000, "\r\n", null)]
    [InlineData(300_000, "\n", 70_000)]
    public void A_line_at_the_limit_is_read_and_one_byte_more_is_a_bad_line(int limit, string lineBreak, int? blockBytes)
    {
        string[] records = [Line(1, limit), Line(2, limit + 1), Line(3, 22), Line(4, limit * 3), Line(5, limit)];
        foreach (string text in new[] { string.Join(lineBreak, records), $"[{string.Join("," + lineBreak, records)}]" })
        {
            var loaded = Sample.Load(text, Sample.Skip with { MaxLineBytes = limit, BlockBytes = blockBytes });

            Assert.Equal(["id=1", "id=3", "id=5"], loaded.Rows());
            Assert.Equal([2, 4], loaded.Report.BadLines.Select(bad => bad.Line));
            Assert.Equal($"the line is longer than the limit of {limit} bytes (MaxLineBytes).", loaded.Report.BadLines[0].Cause);
        }

        static string Line(int id, int length) => $"{{\"id\":{id},\"pad\":\"{new string('x', length - 17)}\"}}";
    }

    [Theory]
    [InlineData("{\"model\":\"")]
    [InlineData("[{\"model\":\"")]
    public void An_endless_line_is_refused_as_soon_as_it_passes_64_MiB(string start)
    {
        var pipe = new Pipe(Enumerable.Repeat(Enumerable.Repeat((byte)'x', 1 << 16).ToArray(), int.MaxValue)
            .Prepend(System.Text.Encoding.UTF8.GetBytes(start)));
        long allocated = GC.GetAllocatedBytesForCurrentThread();

        var refusal =
            Assert.Throws<BadLineException>(() => TableLoader.Load(InputSet.FromStream(pipe, "pipe"), Sample.Schema, new ReadOptions()));

        Assert.Equal("pipe, line 1: the line is longer than the limit of 64 MiB (MaxLineBytes).", refusal.Message);
        Assert.InRange(pipe.BytesGiven, 64 << 20, 65 << 20);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - allocated, 0, 90 << 20);
    }

    [Theory]
    [InlineData("input", "[", "]")]
    [InlineData("unknown", "{\"a\":", "}")]
    public void Nesting_is_limited_to_64_levels(string key, string open, string close)
    {
        foreach (var load in new Func<string, ReadOptions?, LoadedTable>[] { Sample.Load, Sample.Infer })
        {
            Assert.Equal(2, load(Nested(64) + Nested(64), null).Table.RowCount);
            Assert.Equal(1, load(Nested(65), new ReadOptions { MaxDepth = 65 }).Table.RowCount);
            Assert.Contains(
                "limit of 64 levels (MaxDepth)", Assert.Throws<BadLineException>(() => load(Nested(64) + Nested(65), null)).Cause);
            Assert.Contains("limit of 64 levels", Assert.Throws<BadLineException>(() => load(Nested(200_000), null)).Cause);
        }

        string Nested(int depth) =>
            $"{{\"id\":1,\"{key}\":{string.Concat(Enumerable.Repeat(open, depth - 1))}1{string.Concat(Enumerable.Repeat(close, depth - 1))}}}\n";
    }

    [Fact]
    public void The_depth_limit_holds_for_fields_of_the_schema_too() =>
        Assert.Throws<BadLineException>(() => Sample.Load("{\"id\":1,\"steps\":[{\"name\":\"a\"}]}\n", new ReadOptions { MaxDepth = 2 }));

    [Fact]
    public void A_senseless_limit_is_refused_by_name()
    {
        Assert.Equal("MaxLineBytes", Assert.Throws<ArgumentOutOfRangeException>(() => new ReadOptions { MaxLineBytes = 0 }).ParamName);
        Assert.Equal("MaxDepth", Assert.Throws<ArgumentOutOfRangeException>(() => new ReadOptions { MaxDepth = 100_000 }).ParamName);
    }
}
