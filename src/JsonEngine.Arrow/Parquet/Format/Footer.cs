namespace JsonEngine.Arrow;

/// <summary>What a Parquet file says of itself, at its end. Its total of rows is not read: some writers leave it zero.</summary>
internal sealed record Footer(IReadOnlyList<SchemaElement> Schema, IReadOnlyList<RowGroup> Groups, Dictionary<string, string> Metadata)
{
    public static Footer Read(ThriftReader thrift) => thrift.Fields().Aggregate(new Footer([], [], []), (footer, field) => field switch
    {
        (2, ThriftType.List) => footer with { Schema = thrift.Structs(SchemaElement.Read) },
        (4, ThriftType.List) => footer with { Groups = thrift.Structs(RowGroup.Read) },
        (5, ThriftType.List) => footer with { Metadata = thrift.Structs(ReadPair).DistinctBy(pair => pair.Key).ToDictionary() },
        _ => thrift.Skip(field.Type, footer),
    });

    public void Write(ThriftWriter thrift) => thrift
        .Int32(1, 1)
        .Structs(2, [.. Schema.Index()], (writer, element) => element.Item.Write(writer, isRoot: element.Index == 0))
        .Int64(3, Groups.Sum(group => group.RowCount))
        .Structs(4, Groups, (writer, group) => group.Write(writer))
        .Structs(5, Metadata, (writer, pair) => writer.Text(1, pair.Key).Text(2, pair.Value))
        .Text(6, "JsonEngine")

        // Readers trust a column's bounds only where its order is declared: here, that of its type.
        .Structs(7, [.. Schema.Where(element => element.Type is not null)], (order, _) => order.EmptyStruct(1));

    private static (string Key, string Value) ReadPair(ThriftReader thrift) =>
        thrift.Fields().Aggregate((Key: "", Value: ""), (pair, field) => field switch
        {
            (1, ThriftType.Binary) => pair with { Key = thrift.Text() },
            (2, ThriftType.Binary) => pair with { Value = thrift.Text() },
            _ => thrift.Skip(field.Type, pair),
        });
}

/// <param name="Columns">One for each leaf of the schema, in its order.</param>
/// <param name="RowCount">Of the table, not of any list.</param>
internal sealed record RowGroup(IReadOnlyList<ColumnPages> Columns, long RowCount)
{
    public static RowGroup Read(ThriftReader thrift) => thrift.Fields().Aggregate(new RowGroup([], -1), (group, field) => field switch
    {
        (1, ThriftType.List) => group with { Columns = thrift.Structs(ColumnPages.Read) },
        (3, ThriftType.Int64) => group with { RowCount = thrift.Int64() },
        _ => thrift.Skip(field.Type, group),
    });

    public void Write(ThriftWriter thrift) => thrift
        .Structs(1, Columns, (writer, column) => column.Write(writer))
        .Int64(2, Columns.Sum(column => column.UnpackedBytes))
        .Int64(3, RowCount);
}
