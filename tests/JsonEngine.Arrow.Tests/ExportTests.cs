using Apache.Arrow;
using Apache.Arrow.Ipc;
using Apache.Arrow.Types;

namespace JsonEngine.Arrow.Tests;

public sealed class ExportTests : FileTest
{
    private static readonly List<Specimen> Rows = RandomRows.Make(11, 2000);
    private static readonly SpecimenStore Store = SpecimenStore.FromRecords(Rows);

    [Fact]
    public void Arrows_own_reader_reads_our_file()
    {
        using var reader = new ArrowFileReader(File.OpenRead(Save(Store.Export(), "arrow")));
        using var batch = reader.ReadNextRecordBatch();
        Assert.Null(reader.ReadNextRecordBatch());
        Assert.Equal("1", batch.Schema.Metadata["jsonengine.version"]);
        Assert.Equal(Rows.Select(row => row.Extreme), (Int64Array)batch.Column("extreme"));
        Assert.Equal(Rows.Select(row => (ushort?)row.Id), (UInt16Array)batch.Column("id"));
        Assert.Equal(Rows.Select(row => row.Amount), (DoubleArray)batch.Column("amount"));
        Assert.Equal(Rows.Select(row => row.Flag), (BooleanArray)batch.Column("flag"));
        Assert.Equal(Rows.Select(row => row.At), Each(row => ((TimestampArray)batch.Column("at")).GetTimestamp(row)));
        Assert.Equal(Rows.Select(row => row.Inner?.Score), (DoubleArray)((StructArray)batch.Column("inner")).Fields[0]);
        Assert.Equal(Rows.Select(row => row.Kind), Texts(batch.Column("kind")));

        var tags = (ListArray)batch.Column("tags");
        string?[] words = Texts(tags.Values);
        Assert.Equal(
            Rows.Select(row => row.Tags?.ToArray<string?>()),
            Each(row => tags.IsNull(row) ? null : words[tags.ValueOffsets[row]..tags.ValueOffsets[row + 1]]));
    }

    [Fact]
    public void A_data_frame_has_a_column_for_each_field()
    {
        var frame = Store.Export().ToDataFrame();
        Assert.Equal(Rows.Select(row => row.Medium), frame["medium"].Cast<long?>());
        Assert.Equal(Rows.Select(row => row.Inner?.Score), frame["inner.score"].Cast<double?>());
        Assert.Equal(Rows.Select(row => row.Flag), frame["flag"].Cast<bool?>());
        Assert.Equal(Rows.Select(row => row.At?.UtcDateTime), frame["at"].Cast<DateTime?>());
        Assert.Equal(Rows.Select(row => row.Kind), frame["kind"].Cast<string?>());
        Assert.Equal(
            Rows.Select(row => row.Tags?.Count),
            frame["tags"]
                .Cast<string?>()
                .Select(json => json is null ? (int?)null : System.Text.Json.JsonElement.Parse(json).GetArrayLength()));
    }

    [Fact]
    public void Groups_export_from_every_kind_of_query()
    {
        RowExport[] exports =
        [
            Store.Query().GroupBy(["kind"]).Export(),
            Store.Query().Aggregate(["kind"]).Export(),
            Store.GroupBy(e => e.Kind).Select(g => new { g.Key, Count = g.Count() }).Export(("kind", r => r.Key), ("count", r => r.Count)),
        ];
        Assert.All(exports, export =>
            Assert.Equal(Rows.GroupBy(row => row.Kind).Select(group => (long?)group.Count()), (Int64Array)export.ToRecordBatches()
                .Single()
                .Column("count")));
    }

    [Fact]
    public void No_rows_still_give_the_schema()
    {
        var batch = Store.Where(e => e.Id < 0).SelectMany(e => e.Tags).Export().ToRecordBatches().Single();
        Assert.Equal(0, batch.Length);
        Assert.IsType<StringType>(batch.Schema["value"].DataType);
    }

    private static IEnumerable<T> Each<T>(Func<int, T> valueAt) => Enumerable.Range(0, Rows.Count).Select(valueAt);

    private static string?[] Texts(IArrowArray array)
    {
        var dictionary = Assert.IsType<DictionaryArray>(array);
        return [.. ((Int8Array)dictionary.Indices)
            .Select(code => code is null ? null : ((StringArray)dictionary.Dictionary).GetString(code.Value))];
    }
}
