namespace JsonEngine.Arrow.Tests;

/// <summary>Small files of other writers, with known rows.</summary>
public sealed class ForeignFileTests : FileTest
{
    private const string NullInList = """{"id":1,"calls":[{"name":"a"},null,{"name":"b"}]}""";

    [Theory]
    [InlineData("v2-booleans-short.parquet", """{"id":1,"ok":true} {"id":2,"ok":false} {"id":3} {"id":4,"ok":true} {"id":5,"ok":true}""")]
    [InlineData("v2-lists.parquet", """{"id":1,"tokens":[1,2,3]} {"id":2,"tokens":[]} {"id":3} {"id":4,"tokens":[4,null]}""")]
    [InlineData("decimal-38-30.parquet", """{"id":1,"cost":1.5} {"id":2,"cost":-0.25} {"id":3,"cost":12345678.125}""")]
    [InlineData("float16.parquet", """{"id":1,"score":0.5} {"id":2,"score":-2} {"id":3,"score":1.25}""")]
    [InlineData("null-in-list.parquet", NullInList)]
    [InlineData("null-in-list.arrow", NullInList)]
    [InlineData("stream.arrow", """{"id":1,"model":"a"} {"id":2,"model":"b"} {"id":3}""")]
    public void The_rows_are_read(string name, string rows) => Assert.Equal(rows.Split(' '), Lines(LogStore.From(Open(Case(name)))));

    [Fact]
    public void Booleans_in_runs_are_read() =>
        Assert.Equal(12, LogStore.From(Open(Case("v2-booleans.parquet"))).Query().Filter("ok and id % 4 != 2").Count());

    [Theory]
    [MemberData(nameof(Formats))]
    public void A_null_among_objects_survives_a_filter_and_an_export(string format)
    {
        string saved = Save(LogStore.From(Open(Case("null-in-list.parquet"))).Query().Filter("id < 3").Export(), format);
        Assert.Equal([NullInList], Lines(LogStore.From(Open(saved))));
    }

    [Fact]
    public void A_null_among_objects_is_kept_in_JSONL_too()
    {
        string[] lines = ["""{"id":0,"calls":[null]}""", NullInList, """{"id":2,"calls":[{},null]}"""];
        Assert.Equal(lines, Lines(LogStore.FromJsonl(Utf8(string.Join('\n', lines)))));
    }

    [Fact]
    public void A_changed_value_in_our_Parquet_is_noticed()
    {
        byte[] bytes = File.ReadAllBytes(Save("""{"s":"needle"}""", "parquet"));
        bytes[bytes.AsSpan().IndexOf("needle"u8)]++;
        var store = LogStore.From(Open(Temp.Write("changed.parquet", bytes)));
        Assert.Contains("checksum", Assert.Throws<InputException>(() => Lines(store)).Message, StringComparison.Ordinal);
    }
}
