using Parquet.Meta;
using Parquet.Schema;
using ParquetField = Parquet.Schema.Field;

namespace JsonEngine.Arrow;

/// <summary>The columns that a Parquet schema stands for. A map is a list of objects with a key and a value.</summary>
internal static class ParquetFields
{
    private static readonly System.Type[] Integers =
        [typeof(sbyte), typeof(byte), typeof(short), typeof(ushort), typeof(int), typeof(uint), typeof(long), typeof(ulong)];

    public static Field[] Of(IEnumerable<ParquetField> fields) => [.. fields.Select(Of)];

    private static Field Of(ParquetField field) => field switch
    {
        StructField fields => new(field.Name, ColumnType.Object) { Children = Of(fields.Fields) },
        MapField map => new(field.Name, ColumnType.List) { Children = Of([map.Key, map.Value]) },
        ListField list => ListFields.Of(field.Name, list.Item is DataField item ? Leaf(item) : Of(list.Item)),
        DataField { IsArray: true } repeated => ListFields.Of(field.Name, Leaf(repeated)),
        _ => Leaf((DataField)field),
    };

    private static Field Leaf(DataField field) => field.ClrType switch
    {
        var type when type == typeof(bool) => new(field.Name, ColumnType.Boolean),
        var type when Integers.Contains(type) => new(field.Name, ColumnType.Integer),
        var type when type == typeof(double) || type == typeof(float) || type == typeof(decimal) => new(field.Name, ColumnType.Number),
        var type when type == typeof(DateTime) =>
            new(field.Name, ColumnType.Time) { IsDate = field is DateTimeDataField { DateTimeFormat: DateTimeFormat.Date } },
        _ =>
            new(
                field.Name,
                field.SchemaElement is { ConvertedType: ConvertedType.JSON } or { LogicalType.JSON: not null }
                    ? ColumnType.Json
                    : ColumnType.Text),
    };
}
