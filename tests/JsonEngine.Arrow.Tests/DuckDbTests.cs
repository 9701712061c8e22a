namespace JsonEngine.Arrow.Tests;

public sealed class DuckDbTests : FileTest
{
    private const string Columns = """
        {id: 'BIGINT', "at": 'TIMESTAMPTZ', small: 'BIGINT', medium: 'BIGINT', extreme: 'BIGINT', amount: 'DOUBLE', flag: 'BOOLEAN', kind: 'VARCHAR',
        label: 'VARCHAR', level: 'VARCHAR', "inner": 'STRUCT(score DOUBLE, name VARCHAR)', tags: 'VARCHAR[]', steps: 'STRUCT(name VARCHAR, cost BIGINT)[]'}
        """;

    // DuckDB's times end at the microsecond.
    private static readonly List<Specimen> Rows =
        [.. RandomRows.Make(4, 5000).Select(row => row with { At = row.At?.AddTicks(-(row.At.Value.Ticks % 10)) })];

    private string Json => $"select * from read_json('{Temp.Write("rows.jsonl", RandomRows.ToJsonl(Rows))}', columns = {Columns})";

    [Fact]
    public void DuckDB_reads_our_Parquet_as_it_reads_the_JSON()
    {
        string parquet = $"select * from '{Save(SpecimenStore.FromRecords(Rows).Export(), "parquet")}'";
        Assert.Equal((long)Rows.Count, DuckDb.Ask($"select count(*) from ({parquet})"));
        Assert.Equal(0L, DuckDb.Ask($"select count(*) from ({parquet} except all {Json})"));
        Assert.Contains(
            "DICTIONARY",
            (string)DuckDb.Ask($"select encodings from parquet_metadata('{Temp.PathOf("rows.parquet")}') where path_in_schema = 'kind'")!,
            StringComparison.Ordinal);
    }

    [Fact]
    public void DuckDB_skips_no_row_group_by_mistake()
    {
        string path = Save("{\"s\":\"🙂\"}\n{\"s\":\"！\"}\n{\"s\":\"a\"}", "parquet");
        Assert.Equal(1L, DuckDb.Ask($"select count(*) from '{path}' where s = '🙂'"));
    }

    [Theory]
    [InlineData("compression snappy")]
    [InlineData("compression zstd, row_group_size 2048")]
    [InlineData("compression gzip")]
    [InlineData("compression lz4")]
    [InlineData("compression brotli")]
    [InlineData("parquet_version v2")]
    public void We_read_the_Parquet_of_DuckDB(string options)
    {
        DuckDb.Ask($"copy ({Json}) to '{Temp.PathOf("duck.parquet")}' ({options})");
        Assert.Equal(RandomRows.ToJsonl(Rows), RandomRows.ToJsonl(SpecimenStore.From(Open(Temp.PathOf("duck.parquet")))));
    }

    [Fact]
    public void We_read_the_other_types_of_DuckDB()
    {
        DuckDb.Ask($$"""
            copy (select -3::tinyint as i, 1.5::float as f, 12.25::decimal(10, 2) as m, 'nan'::double as x, date '1960-02-29' as "day",
            '2026-01-01 00:00:00.123456789'::timestamp_ns as "at", map {'k': 1} as kv, '{"a": [1]}'::json as j, [[1], []] as ll,
            '00000000-0000-0000-0000-0000000000ab'::uuid as u, 'hi'::blob as b,
            interval '1 month 2 days 3.5 seconds' as span, 4294967295::uinteger as big, '0.1'::decimal(38, 30) as fine)
            to '{{Temp.PathOf("duck.parquet")}}'
            """);
        Assert.Equal(
            """{"i":-3,"f":1.5,"m":12.25,"day":"1960-02-29","at":"2026-01-01T00:00:00.1234567Z","kv":[{"key":"k","value":1}],"j":{"a": [1]},"ll":[[1],[]],"u":"00000000-0000-0000-0000-0000000000ab","b":"aGk=","span":"P1M2DT3.5S","big":4294967295,"fine":0.1}""",
            Lines(LogStore.From(Open(Temp.PathOf("duck.parquet")))).Single());
    }
}
