namespace JsonEngine.Arrow.Tests;

public sealed class PartitionTests : FileTest
{
    [Theory]
    [InlineData("hive")]
    [InlineData("hive/*")]
    [InlineData("hive/*/*.parquet")]
    [InlineData("hive/**")]
    public void A_directory_or_a_pattern_has_the_columns_of_its_paths(string path) => Assert.Equal(
        [
            """{"id":1,"model":"a","day":"2026-01-01"}""",
            """{"id":2,"model":"b","day":"2026-01-01"}""",
            """{"id":3,"model":"a","day":"2026-01-02"}""",
        ],
        Lines(LogStore.From(Open(Case(path)))));

    [Fact]
    public void The_partitions_of_DuckDB_give_back_what_it_was_given()
    {
        DuckDb.Ask($"""
            copy (from (values (1, 2025, 'org/a b=ü', true, '007'), (2, 2026, null, false, '8'), (3, -1, '', true, '9'))
            t(id, y, m, ok, code)) to '{Temp.PathOf("table")}' (format parquet, partition_by (y, m, ok, code))
            """);
        Temp.Write("table/_SUCCESS", "");
        Temp.Write("table/_temporary/0/part.parquet", "half written");
        Temp.Write("table/y=2025/.part.parquet.crc", "");
        var store = LogStore.From(Open(Temp.PathOf("table")));
        Assert.Equal(
            [
                """{"id":1,"y":2025,"m":"org/a b=ü","ok":true,"code":"007"}""",
                """{"id":2,"y":2026,"ok":false,"code":"8"}""",
                """{"id":3,"y":-1,"m":"","ok":true,"code":"9"}""",
            ],
            Lines(store).Order());
        Assert.Equal(2, store.Query().Filter("y > 2000").Count());
    }

    [Fact]
    public void A_file_needs_no_extension_and_its_own_column_comes_first()
    {
        Temp.Write("table/id=9/000000_0", File.ReadAllBytes(Save("""{"id":1}""", "parquet")));
        Assert.Equal(["""{"id":1}"""], Lines(LogStore.From(Open(Temp.PathOf("table")))));
    }

    [Fact]
    public void What_would_read_as_empty_or_as_too_much_is_refused()
    {
        Temp.Write("delta/part.parquet", File.ReadAllBytes(Case("float16.parquet")));
        Temp.Write("delta/_delta_log/0.json", "{}");
        Temp.Write("json/day=1/part.jsonl", "{}");
        Assert.Contains("Delta Lake", Assert.Throws<InputException>(() => Open(Temp.PathOf("delta"))).Message, StringComparison.Ordinal);
        Assert.Throws<FileNotFoundException>(() => Open(Temp.PathOf("json")));
        Assert.Contains(
            "partitions",
            Assert.Throws<FileNotFoundException>(() => LogStore.FromJsonl(Temp.PathOf("json"))).Message,
            StringComparison.Ordinal);
    }
}
