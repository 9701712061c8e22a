using System.Buffers;
using System.Buffers.Binary;
using JsonEngine.Columns;

namespace JsonEngine.Arrow;

/// <summary>Writes segments as row groups. Every field is optional, and every list has the standard three levels.</summary>
internal sealed class ParquetEncoder(PageWriter pages, Survey survey)
{
    private const string Items = "list";
    private const string Item = "element";

    private readonly List<ColumnPages> _written = [];

    public static void Write(Stream output, SurveyedRows rows)
    {
        var table = rows.Schema.Fields.Count > 0
            ? rows.Schema
            : throw new JsonEngineException("There are no columns to write, and a Parquet file needs at least one.");
        List<SchemaElement> schema = [new() { Name = "root", ChildCount = table.Fields.Count }, .. ElementsOf(table, null, rows.Survey)];
        List<RowGroup> groups = [];
        using var pages = new PageWriter(output);
        pages.Write("PAR1"u8);
        foreach (var segment in rows.Segments)
        {
            var encoder = new ParquetEncoder(pages, rows.Survey);
            encoder.Write(table, null, segment, [], Levels.OfRows(segment.RowCount));
            groups.Add(new RowGroup(encoder._written, segment.RowCount));
        }

        var footer = new ArrayBufferWriter<byte>();
        ThriftWriter.Write(footer, new Footer(schema, groups, FileMetadata.For(table.Fields)).Write);
        BinaryPrimitives.WriteInt32LittleEndian(footer.GetSpan(sizeof(int)), footer.WrittenCount);
        footer.Advance(sizeof(int));
        footer.Write("PAR1"u8);
        pages.Write(footer.WrittenSpan);
    }

    private static string NameOf(TableSchema schema, ColumnInfo column) =>
        schema.IsSingleValue && column.Parent is null ? Item
        : column.Field.Name is { Length: > 0 } name ? name
        : throw new JsonEngineException(
            $"Parquet cannot hold a key that is empty, as in '{column}'. Select the other columns, or use Arrow.");

    private static List<SchemaElement> ElementsOf(TableSchema schema, ColumnInfo? parent, Survey survey) =>
        [.. schema.ChildrenOf(parent).SelectMany(column => (column.Type, NameOf(schema, column), column.Elements) switch
        {
            (ColumnType.Object, var name, _) => [Group(name, column.Field.Children.Count), .. ElementsOf(schema, column, survey)],
            (_, var name, { } elements) =>
            [
                Group(name, 1) with { Annotation = Annotation.List },
                Group(Items, 1) with { Repetition = Repetition.Repeated },
                .. elements.IsSingleValue ? [] : new[] { Group(Item, elements.Fields.Count) },
                .. ElementsOf(elements, null, survey),
            ],
            (_, var name, _) => new[] { Leaf(column, survey) with { Name = name } },
        })];

    private static SchemaElement Group(string name, int children) =>
        new() { Name = name, Repetition = Repetition.Optional, ChildCount = children };

    private static SchemaElement Leaf(ColumnInfo column, Survey survey)
    {
        var (type, annotation) = column.Type switch
        {
            ColumnType.Boolean => (PhysicalType.Boolean, Annotation.None),
            ColumnType.Integer => (PhysicalType.Int64, Annotation.None),
            ColumnType.Number => (PhysicalType.Double, Annotation.None),
            ColumnType.Time when survey.HasOnlyDates(column) => (PhysicalType.Int32, Annotation.Date),
            ColumnType.Time => (PhysicalType.Int64, survey.NeedsNanoseconds(column) ? Annotation.Nanoseconds : Annotation.Microseconds),
            _ => (PhysicalType.ByteArray, Annotation.Text),
        };
        return new() { Type = type, Annotation = annotation, Repetition = Repetition.Optional };
    }

    private void Write(TableSchema schema, ColumnInfo? parent, Segment segment, string[] outerPath, Levels outer)
    {
        foreach (var column in schema.ChildrenOf(parent))
        {
            var chunk = column.Type == ColumnType.Json ? JsonValues.Format(schema, column, segment) : segment[column.Index];
            chunk = chunk is NullChunk ? ArrowBuffers.Copy(column.Field, chunk) : chunk;
            string[] path = [.. outerPath, NameOf(schema, column)];
            var levels = outer.Within(chunk);
            switch (chunk)
            {
                case ObjectChunk:
                    Write(schema, column, segment, path, levels);
                    break;
                case ListChunk list when column.Elements!.IsSingleValue:
                    Write(column.Elements, null, list.Elements, [.. path, Items], levels.OfElements(list));
                    break;
                case ListChunk { Elements: var objects } list:
                    var present = new ObjectChunk(objects.RowCount, objects.Validity);
                    Write(column.Elements, null, objects, [.. path, Items, Item], levels.OfElements(list).Within(present));
                    break;
                default:
                    var leaf = Leaf(column, survey);
                    int[] rows = [.. levels.Rows.Where(row => row >= 0)];
                    var values = EncodedValues.Of(leaf, chunk, rows, repeats: survey.DictionaryOf(column) is not null);
                    _written.Add(pages.Write(leaf, path, levels, values));
                    break;
            }
        }
    }
}
