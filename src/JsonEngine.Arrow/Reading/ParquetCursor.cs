using JsonEngine.Columns;
using Microsoft.Win32.SafeHandles;
using Parquet;
using Parquet.Meta;
using Parquet.Schema;
using ParquetField = Parquet.Schema.Field;
using PhysicalType = Parquet.Meta.Type;

namespace JsonEngine.Arrow;

internal delegate void AddInteger(ChunkBuilder to, ColumnInfo column, long value);

/// <summary>
/// One reader of a Parquet file. Parquet.Net cannot decode delta-encoded times and decimals, which version 2 files have.
/// So it is shown them as the plain integers that they are stored as, and their meaning is applied here.
/// </summary>
internal sealed class ParquetCursor
{
    private readonly Dictionary<SchemaElement, AddInteger> _meanings = new(ReferenceEqualityComparer.Instance);

    public ParquetCursor(SafeFileHandle file)
    {
        Reader = Blocking.Run(() => ParquetReader.CreateAsync(new BufferedStream(new FileCursor(file))));
        Fields = ParquetFields.Of(Reader.Schema.Fields);
        foreach (var element in Reader.Metadata!.Schema.Where(element => element.Type is PhysicalType.INT32 or PhysicalType.INT64))
        {
            if (MeaningOf(element) is { } meaning)
            {
                (_meanings[element], element.LogicalType, element.ConvertedType) = (meaning, null, null);
            }
        }

        RawFields = Reader.Schema.Fields;
    }

    public ParquetReader Reader { get; }

    public IReadOnlyList<Field> Fields { get; }

    public IReadOnlyList<ParquetField> RawFields { get; }

    public AddInteger MeaningOf(DataField field) => _meanings.GetValueOrDefault(field.SchemaElement!) ?? ((to, _, value) => to.Add(value));

    private static AddInteger? MeaningOf(SchemaElement element) => element switch
    {
        { LogicalType.TIMESTAMP.Unit.NANOS: not null } => (to, _, value) => to.Add(StoredValues.TicksOfNanoseconds(value)),
        { LogicalType.TIMESTAMP.Unit.MICROS: not null } or { ConvertedType: ConvertedType.TIMESTAMP_MICROS } =>
            Time(TimeSpan.TicksPerMicrosecond),
        { LogicalType.TIMESTAMP.Unit.MILLIS: not null } or { ConvertedType: ConvertedType.TIMESTAMP_MILLIS } =>
            Time(TimeSpan.TicksPerMillisecond),
        { LogicalType.DATE: not null } or { ConvertedType: ConvertedType.DATE } => Time(TimeSpan.TicksPerDay),
        { LogicalType.DECIMAL: not null } or { ConvertedType: ConvertedType.DECIMAL } => Scaled(Math.Pow(10, element.Scale ?? 0)),
        _ => null,
    };

    private static AddInteger Time(long ticksPerUnit) => (to, column, value) => to.Add(StoredValues.Ticks(column, value, ticksPerUnit));

    private static AddInteger Scaled(double divisor) => (to, _, value) => to.Add(StoredValues.Finite(value / divisor));
}
