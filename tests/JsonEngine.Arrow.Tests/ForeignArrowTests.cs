using System.Runtime.InteropServices;
using Apache.Arrow;
using Apache.Arrow.Compression;
using Apache.Arrow.Ipc;
using Apache.Arrow.Types;

namespace JsonEngine.Arrow.Tests;

/// <summary>Files that are valid Arrow, but not as we would write them.</summary>
public sealed class ForeignArrowTests : FileTest
{
    private static readonly ArrowBuffer SecondIsMissing = Buffer<byte>(0b1111_1101);

    [Fact]
    public void Whatever_lies_under_a_missing_value_is_ignored()
    {
        var numbers = new Int64Array(Buffer<long>(1, 99, 3), SecondIsMissing, 3, 1, 0);
        var whole = new Int64Array(Buffer<long>(1, 99, 3), ArrowBuffer.Empty, 3, 0, 0);
        var store = Write(
            null,
            ("n", numbers),
            ("s", new StringArray(3, Buffer(0, 1, 2, 3), Buffer<byte>(97, 0xFF, 99), SecondIsMissing, 1)),
            ("o", new StructArray(new StructType([new("n", Int64Type.Default, true)]), 3, [whole], SecondIsMissing, 1)),
            ("l", new ListArray(new ListType(Int64Type.Default), 3, Buffer(0, 1, 2, 3), whole, SecondIsMissing, 1)));
        var sums = store.Query().Aggregate(metrics: new() { ["n"] = "sum(n)", ["o"] = "sum(o.n)" })[0];
        Assert.Equal((4, 4), (sums.GetInt64("n"), sums.GetInt64("o")));
        Assert.Equal(2, store.Query().Unnest("l").Count());
        Assert.Equal(["""{"n":1,"s":"a","o":{"n":1},"l":[1]}""", "{}", """{"n":3,"s":"c","o":{"n":3},"l":[3]}"""], Lines(store));
    }

    [Fact]
    public void A_dictionary_may_repeat_an_entry_or_hold_null()
    {
        var entries = new StringArray.Builder().Append("a").Append("a").AppendNull().Build();
        var codes = new Int32Array.Builder().AppendRange([0, 1, 2]).Build();
        var store = Write(
            null, ("d", new DictionaryArray(new DictionaryType(Int32Type.Default, StringType.Default, false), codes, entries)));
        Assert.Equal("d,count\na,2\n,1", store.Query().Aggregate(["d"]).ToString(ResultFormat.Csv));
    }

    [Theory]
    [InlineData(null)]
    [InlineData(CompressionCodecType.Lz4Frame)]
    [InlineData(CompressionCodecType.Zstd)]
    public void Other_types_are_read_compressed_or_not(CompressionCodecType? codec)
    {
        var store = Write(
            codec,
            ("i", new Int16Array.Builder().AppendRange([-5, 7]).Build()),
            ("f", new FloatArray.Builder().AppendRange([1.5f, float.NaN]).Build()),
            ("x", new DoubleArray.Builder().AppendRange([double.NaN, 2]).Build()),
            ("m", new Decimal128Array.Builder(new(10, 2)).Append(12.25m).AppendNull().Build()),
            ("day", new Date32Array.Builder().Append(new DateOnly(1960, 2, 29)).AppendNull().Build()),
            ("at", new TimestampArray.Builder(TimeUnit.Millisecond, "UTC")
                .Append(RandomRows.Start.AddMilliseconds(5))
                .AppendNull()
                .Build()),
            ("v", new StringViewArray.Builder().Append("longer than twelve bytes").Append("é").Build()),
            ("big", new LargeStringArray(2, Buffer<long>(0, 1, 1), Buffer<byte>(97), ArrowBuffer.Empty)),
            ("none", new NullArray(2)));
        Assert.Equal(
            [
                """{"i":-5,"f":1.5,"m":12.25,"day":"1960-02-29","at":"2026-01-01T00:00:00.005Z","v":"longer than twelve bytes","big":"a"}""",
                """{"i":7,"x":2,"v":"é","big":""}""",
            ],
            Lines(store));
        Assert.Equal(2, store.Query().Aggregate(metrics: new() { ["x"] = "sum(x)" })[0].GetDouble("x"));
    }

    [Fact]
    public void A_column_that_cannot_be_read_fails_alone()
    {
        var store = Write(
            null, ("big", new UInt64Array.Builder().Append(ulong.MaxValue).Build()), ("n", new Int32Array.Builder().Append(1).Build()));
        Assert.Equal(1, store.Query().Filter("n = 1").Count());
        Assert.Contains("'big'", Assert.Throws<InputException>(() => Lines(store)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Decimals_give_the_nearest_double()
    {
        var store = Write(
            null,
            ("wide", new Decimal256Array.Builder(new(60, 40)).Append(-0.1m).Build()),
            ("fine", new Decimal128Array.Builder(new(38, 30)).Append(0.3m).Build()));
        Assert.Equal(["""{"wide":-0.1,"fine":0.3}"""], Lines(store));
    }

    [Fact]
    public void Big_endian_is_refused_by_name() =>
        Assert.Contains("big-endian", Assert.Throws<InputException>(() => Open(Case("swapped.arrow"))).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData(null, true)]
    [InlineData(null, false)]
    [InlineData(CompressionCodecType.Zstd, true)]
    public void A_stream_is_read_whole_or_refused(CompressionCodecType? codec, bool hasEnd)
    {
        var rows = RandomRows.Make(8, 30);
        var batch = SpecimenStore.FromRecords(rows).Export().ToRecordBatches().Single();
        var stream = new MemoryStream();
        var options = new IpcOptions { CompressionCodec = codec, CompressionCodecFactory = new CompressionCodecFactory() };
        using (var writer = new ArrowStreamWriter(stream, batch.Schema, leaveOpen: true, options))
        {
            writer.WriteRecordBatch(batch);
            writer.WriteRecordBatch(batch);
            writer.WriteEnd();
        }

        byte[] whole = stream.ToArray(), bytes = hasEnd ? whole : whole[..^8];
        Assert.Equal(RandomRows.ToJsonl([.. rows, .. rows]), RandomRows.ToJsonl(SpecimenStore.From(Open(Temp.Write("s.arrow", bytes)))));
        foreach (var (index, bad) in new[] { whole[..^3], whole[..^20], whole[..(whole.Length * 3 / 4)], [.. whole, .. whole] }.Index())
        {
            Assert.Throws<InputException>(() => Open(Temp.Write($"bad{index}.arrow", bad)));
        }
    }

    private static ArrowBuffer Buffer<T>(params T[] values)
        where T : struct => new(MemoryMarshal.AsBytes(values.AsSpan()).ToArray());

    private LogStore Write(CompressionCodecType? codec, params (string Name, IArrowArray Values)[] columns)
    {
        var schema = new Schema(columns.Select(column => new Field(column.Name, column.Values.Data.DataType, true)), null);
        var options = new IpcOptions { CompressionCodec = codec, CompressionCodecFactory = new CompressionCodecFactory() };
        using (var writer = new ArrowFileWriter(File.Create(Temp.PathOf("foreign.arrow")), schema, leaveOpen: false, options))
        {
            writer.WriteRecordBatch(new RecordBatch(schema, columns.Select(column => column.Values), columns[0].Values.Length));
            writer.WriteEnd();
        }

        return LogStore.From(Open(Temp.PathOf("foreign.arrow")));
    }
}
