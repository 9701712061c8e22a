using Apache.Arrow;
using Apache.Arrow.Ipc;
using ParquetSharp;
using ParquetSharp.Arrow;
using ParquetSharp.Schema;

namespace JsonEngine.Arrow.Tests;

/// <summary>Apache's own C++ library, through ParquetSharp, as the writer and as the reader.</summary>
public sealed class ApacheParquetTests : FileTest
{
    private static readonly List<Specimen> Rows = RandomRows.Make(6, 1500);

    [Theory]
    [InlineData(1, Compression.Snappy, "dictionary")]
    [InlineData(2, Compression.Zstd, "dictionary")]
    [InlineData(1, Compression.Uncompressed, "overflow")]
    [InlineData(2, Compression.Lz4, "overflow")]
    [InlineData(1, Compression.Lz4Hadoop, "plain")]
    [InlineData(2, Compression.Gzip, "plain")]
    [InlineData(1, Compression.Brotli, "delta")]
    [InlineData(2, Compression.Uncompressed, "delta")]
    [InlineData(2, Compression.Snappy, "split")]
    public void We_read_every_encoding_codec_and_page_version(int version, Compression codec, string encoding)
    {
        using var settings = new WriterPropertiesBuilder().Compression(codec).DataPagesize(200).WriteBatchSize(150).EnablePageChecksum()
            .DataPageVersion(version == 1 ? ParquetDataPageVersion.V1 : ParquetDataPageVersion.V2)
            .DictionaryPagesizeLimit(encoding == "overflow" ? 8 : 1 << 20)
            .MaxRowGroupLength(1100);
        _ = encoding is "dictionary" or "overflow" ? settings : settings.DisableDictionary();
        foreach (string path in new[] { "id", "at", "small", "extreme", "steps.list.element.cost" })
        {
            Choose(path, Encoding.DeltaBinaryPacked, Encoding.ByteStreamSplit);
        }

        Choose("amount", Encoding.Plain, Encoding.ByteStreamSplit);
        Choose("flag", Encoding.Rle, Encoding.Rle);
        foreach (string path in new[] { "label", "kind", "inner.name", "tags.list.element" })
        {
            Choose(path, Encoding.DeltaByteArray, Encoding.DeltaLengthByteArray);
        }

        string file = Temp.PathOf("apache.parquet");
        var batch = SpecimenStore.FromRecords(Rows).Export().ToRecordBatches().Single();
        using (var writer = new FileWriter(file, batch.Schema, settings.Build()))
        {
            writer.WriteRecordBatch(batch.Clone());
            writer.Close();
        }

        Assert.Equal(RandomRows.ToJsonl(Rows), RandomRows.ToJsonl(SpecimenStore.From(Open(file))));

        void Choose(string path, Encoding delta, Encoding split) =>
            _ = encoding is "delta" or "split" ? settings.Encoding(path, encoding == "delta" ? delta : split) : settings;
    }

    [Fact]
    public async Task It_reads_what_we_write_and_checks_our_checksums()
    {
        using var settings = ReaderProperties.GetDefaultReaderProperties();
        settings.EnablePageChecksumVerification();
        using var reader = new FileReader(Save(SpecimenStore.FromRecords(Rows).Export(), "parquet"), settings);
        using var batches = reader.GetRecordBatchReader();
        using (var writer = new ArrowFileWriter(File.Create(Temp.PathOf("apache.arrow")), batches.Schema))
        {
            while (await batches.ReadNextRecordBatchAsync() is RecordBatch batch)
            {
                await writer.WriteRecordBatchAsync(batch);
            }

            await writer.WriteEndAsync();
        }

        Assert.Equal(RandomRows.ToJsonl(Rows), RandomRows.ToJsonl(SpecimenStore.From(Open(Temp.PathOf("apache.arrow")))));
    }

    // The same levels, of the list [1, 2] and then an empty one, under each of the schemas that older writers used.
    [Theory]
    [InlineData("repeated", "[1,2]")]
    [InlineData("two levels", "[1,2]")]
    [InlineData("bag", "[1,2]")]
    [InlineData("array", """[{"n":1},{"n":2}]""")]
    [InlineData("xs_tuple", """[{"n":1},{"n":2}]""")]
    [InlineData("repeated group", """[{"n":1},{"n":2}]""")]
    public void Older_forms_of_a_list_are_read(string form, string expected)
    {
        Node column = form switch
        {
            "repeated" => Integer("xs", ParquetSharp.Repetition.Repeated),
            "repeated group" => Group("xs"),
            _ => new GroupNode(
                "xs",
                ParquetSharp.Repetition.Required,
                [form == "two levels" ? Integer("array", ParquetSharp.Repetition.Repeated) : Group(form)],
                LogicalType.List()),
        };
        string file = Write(column, writer => ((ColumnWriter<int>)writer).WriteBatch(3, [1, 1, 0], [0, 1, 0], [1, 2]));
        Assert.Equal([$$"""{"xs":{{expected}}}""", """{"xs":[]}"""], Lines(LogStore.From(Open(file))));

        static PrimitiveNode Integer(string name, ParquetSharp.Repetition repetition) =>
            new(name, repetition, LogicalType.None(), ParquetSharp.PhysicalType.Int32);

        static GroupNode Group(string name) =>
            new(name, ParquetSharp.Repetition.Repeated, [Integer("n", ParquetSharp.Repetition.Required)]);
    }

    [Fact]
    public void The_timestamps_of_Spark_are_read()
    {
        var column = new PrimitiveNode("at", ParquetSharp.Repetition.Required, LogicalType.None(), ParquetSharp.PhysicalType.Int96);
        string file = Write(column, writer => ((ColumnWriter<Int96>)writer).WriteBatch([new Int96(1_500_000_000, 0, 2_440_587)]));
        Assert.Equal(["""{"at":"1969-12-31T00:00:01.5Z"}"""], Lines(LogStore.From(Open(file))));
    }

    private string Write(Node column, Action<ColumnWriter> write)
    {
        string path = Temp.PathOf("apache.parquet");
        using var settings = new WriterPropertiesBuilder();
        using var file = new ParquetFileWriter(path, new GroupNode("root", ParquetSharp.Repetition.Required, [column]), settings.Build());
        write(file.AppendRowGroup().NextColumn());
        file.Close();
        return path;
    }
}
