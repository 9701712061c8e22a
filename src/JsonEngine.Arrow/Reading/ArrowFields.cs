using Apache.Arrow.Types;
using ArrowField = Apache.Arrow.Field;

namespace JsonEngine.Arrow;

/// <summary>
/// The columns that an Arrow schema stands for. A type that we cannot read counts as text, and fails only when it is queried.
/// </summary>
internal static class ArrowFields
{
    public static Field[] Of(IEnumerable<ArrowField> fields) => [.. fields.Select(field => Of(field, field.DataType))];

    private static Field Of(ArrowField field, IArrowType type) => type switch
    {
        Apache.Arrow.ExtensionType extension => Of(field, extension.StorageType),
        DictionaryType { ValueType: not NestedType } dictionary => Of(field, dictionary.ValueType),
        NullType => new(field.Name, ColumnType.Text) { IsAlwaysMissing = true },
        BooleanType => new(field.Name, ColumnType.Boolean),
        IntegerType or DurationType or TimeType => new(field.Name, ColumnType.Integer),
        FloatingPointType or Decimal32Type or Decimal64Type or Decimal128Type or Decimal256Type => new(field.Name, ColumnType.Number),
        TimestampType => new(field.Name, ColumnType.Time),
        DateType => new(field.Name, ColumnType.Time) { IsDate = true },
        StructType fields => new(field.Name, ColumnType.Object) { Children = Of(fields.Fields) },
        ListType or LargeListType or FixedSizeListType or MapType => ListFields.Of(field.Name, Of(((NestedType)type).Fields)[0]),
        _ =>
            new(
                field.Name,
                field.Metadata?.GetValueOrDefault(FileMetadata.ExtensionKey) == FileMetadata.JsonExtension
                    ? ColumnType.Json
                    : ColumnType.Text),
    };
}
