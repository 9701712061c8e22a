using JsonEngine.Columns;

namespace JsonEngine.Arrow.Tests;

public sealed class DisposalTests : FileTest
{
    private const string Rows = "{\"n\":70000,\"s\":\"a\",\"l\":[1]}\n{\"n\":2,\"s\":\"b\",\"l\":[2,3]}";

    private static readonly ScanRequest Everything = new(new HashSet<int> { 0, 1, 2 }, MaxThreads: 2, default);

    [Fact]
    public void A_span_that_a_kernel_holds_stays_readable_and_the_query_then_throws()
    {
        string path = Save(Rows, "arrow");
        using var table = new ArrowTable(path);
        int seen = 0;
        var scan = new StoredSource([table], null).Scan(Everything, segment =>
        {
            var values = ((NumericChunk<int>)segment[0]).Values.Span;
            table.Dispose();
            seen = values[0];
            return ((NumericChunk)segment[0]).GetInt64(1);
        });
        Assert.Throws<ObjectDisposedException>(() => scan.ToList());
        Assert.Equal(70000, seen);
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void Disposing_between_results_ends_the_enumeration_with_an_exception(string format)
    {
        string path = Save(SpecimenStore.FromRecords(RandomRows.Make(1, 5)).Export(), format);
        var file = Open([.. Enumerable.Repeat(path, 4 * Environment.ProcessorCount + 2)]);
        Assert.Throws<ObjectDisposedException>(() =>
        {
            foreach (var _ in SpecimenStore.From(file))
            {
                file.Dispose();
            }
        });
    }

    [Fact]
    public void An_owned_segment_outlives_its_file()
    {
        using var table = new ArrowTable(Save(Rows, "arrow"));
        var (lent, owned) = new StoredSource([table], null).Scan(Everything, segment => (segment, segment.Owned())).Single();
        table.Dispose();
        Assert.Throws<ObjectDisposedException>(() => ((TextChunk)lent[1]).GetString(1));
        using var json = new RowJson();
        Assert.Equal(
            ["2", "\"b\"", "[2,3]"],
            table.Schema.Columns.Select(column => System.Text.Encoding.UTF8.GetString(json.Of(column, owned[column.Index], 1))));
        Assert.Same(owned, owned.Owned());
    }
}
