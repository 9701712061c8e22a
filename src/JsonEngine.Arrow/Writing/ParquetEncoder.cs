using System.IO.Compression;
using System.Runtime.CompilerServices;
using System.Text;
using JsonEngine.Columns;
using Parquet;
using Parquet.Schema;
using ParquetField = Parquet.Schema.Field;

namespace JsonEngine.Arrow;

/// <summary>Writes segments as row groups. Every field is optional, and every list has the standard three levels.</summary>
internal sealed class ParquetEncoder(ParquetRowGroupWriter group)
{
    public static async Task WriteAsync(Stream output, SurveyedRows rows)
    {
        if (rows.Schema.Fields.Count == 0)
        {
            throw new JsonEngineException("There are no columns to write, and a Parquet file needs at least one.");
        }

        List<DataField> repeating = [];
        var schema = new ParquetSchema(FieldsOf(rows.Schema, null, rows.Survey, repeating));
        var options = new ParquetOptions { CompressionMethod = CompressionMethod.Zstd, CompressionLevel = CompressionLevel.Optimal };
        repeating.ForEach(field => options.ColumnEncodingHints[field.Path.ToString()] = EncodingHint.Dictionary);

        await using var writer = await ParquetWriter.CreateAsync(schema, output, options);
        writer.CustomMetadata = FileMetadata.For(rows.Schema.Fields);
        foreach (var segment in rows.Segments)
        {
            using var group = writer.CreateRowGroup();
            await new ParquetEncoder(group).WriteAsync(rows.Schema, null, schema.Fields, segment, Levels.OfRows(segment.RowCount));
        }
    }

    private static ParquetField[] FieldsOf(TableSchema schema, ColumnInfo? parent, Survey survey, List<DataField> repeating)
    {
        return [.. schema.ChildrenOf(parent)
            .Select(column => FieldOf(column, schema.IsSingleValue && parent is null ? ListField.ElementName : column.Field.Name))];

        ParquetField FieldOf(ColumnInfo column, string name) => column.Type switch
        {
            _ when name == "" =>
                throw new JsonEngineException(
                    $"Parquet cannot hold a key that is empty, as in '{column}'. Select the other columns, or use Arrow."),
            ColumnType.Boolean => new DataField<bool?>(name),
            ColumnType.Integer => new DataField<long?>(name),
            ColumnType.Number => new DataField<double?>(name),
            ColumnType.Time when survey.HasOnlyDates(column) => new DateTimeDataField(name, DateTimeFormat.Date, isNullable: true),
            ColumnType.Time => new DateTimeDataField(
                name, DateTimeFormat.Timestamp, true,
                survey.NeedsNanoseconds(column) ? DateTimeTimeUnit.Nanos : DateTimeTimeUnit.Micros, isNullable: true),
            ColumnType.Object => new StructField(name, FieldsOf(schema, column, survey, repeating)),
            ColumnType.List when column.Elements!.IsSingleValue =>
                new ListField(name, FieldsOf(column.Elements, null, survey, repeating)[0]),
            ColumnType.List =>
                new ListField(name, new StructField(ListField.ElementName, FieldsOf(column.Elements, null, survey, repeating))),
            _ => Text(column, name),
        };

        DataField Text(ColumnInfo column, string name)
        {
            var field = new DataField<string>(name, nullable: true);
            repeating.AddRange(survey.DictionaryOf(column) is null ? [] : [field]);
            return field;
        }
    }

    private async Task WriteAsync(TableSchema schema, ColumnInfo? parent, IReadOnlyList<ParquetField> fields, Segment segment, Levels outer)
    {
        foreach (var (column, field) in schema.ChildrenOf(parent).Zip(fields))
        {
            var chunk = segment[column.Index];
            var levels = outer.Within(chunk);
            await (field switch
            {
                StructField inner => WriteAsync(schema, column, inner.Fields, segment, levels),
                ListField list => WriteAsync(column, list, chunk as ListChunk ?? (ListChunk)ArrowBuffers.Copy(column.Field, chunk), levels),
                _ => column.Type switch
                {
                    ColumnType.Boolean => WriteAsync((DataField)field, levels, row => ((NumericChunk)chunk).GetInt64(row) != 0),
                    ColumnType.Integer => WriteAsync((DataField)field, levels, row => ((NumericChunk)chunk).GetInt64(row)),
                    ColumnType.Number => WriteAsync((DataField)field, levels, row => ((NumericChunk)chunk).GetDouble(row)),
                    ColumnType.Time =>
                        WriteAsync((DataField)field, levels, row => new DateTime(((NumericChunk)chunk).GetInt64(row), DateTimeKind.Utc)),
                    ColumnType.Text => WriteAsync((DataField)field, levels, chunk as TextChunk),
                    _ => WriteAsync((DataField)field, levels, JsonValues.Format(schema, column, segment)),
                },
            });
        }
    }

    private Task WriteAsync(ColumnInfo column, ListField field, ListChunk list, Levels levels) => field.Item is StructField item
        ? WriteAsync(
            column.Elements!,
            null,
            item.Fields,
            list.Elements,
            levels.OfElements(list).Within(new ObjectChunk(list.Elements.RowCount, default)))
        : WriteAsync(column.Elements!, null, [field.Item], list.Elements, levels.OfElements(list));

    private async Task WriteAsync(DataField field, Levels levels, TextChunk? texts)
    {
        var characters = new char[texts is { Codes: null } ? texts.Pool.Bytes.Length : 0];
        int end = 0;
        await WriteAsync<ReadOnlyMemory<char>>(field, levels, row =>
        {
            if (texts!.Codes is not null)
            {
                return texts.GetString(row).AsMemory();
            }

            int start = end;
            end += Encoding.UTF8.GetChars(texts.GetUtf8(row), characters.AsSpan(start));
            return characters.AsMemory(start..end);
        });

        // Parquet.Net finds the least and greatest text in UTF-16 order, and readers skip row groups by them in UTF-8 order.
        // The two differ only between characters from U+E000 and those past U+FFFF, whose first bytes these are.
        if (texts is not null && texts.Pool.Bytes.Span.ContainsAny((byte)0xEE, (byte)0xEF)
            && texts.Pool.Bytes.Span.ContainsAnyInRange((byte)0xF0, (byte)0xF4)
            && MetadataOf(group).Columns[^1].MetaData?.Statistics is { } bounds)
        {
            bounds.Min = bounds.Max = bounds.MinValue = bounds.MaxValue = null;
        }
    }

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_owGroup")]
    private static extern ref Parquet.Meta.RowGroup MetadataOf(ParquetRowGroupWriter writer);

    private Task WriteAsync<T>(DataField field, Levels levels, Func<int, T> valueAt)
        where T : struct => group.WriteAllPartsAsync<T>(
            field,
            levels.Rows.Where(row => row >= 0).Select(valueAt).ToArray(),
            levels.Definitions,
            field.MaxRepetitionLevel > 0 ? levels.Repetitions : default(ReadOnlyMemory<int>?),
            CancellationToken.None);
}
