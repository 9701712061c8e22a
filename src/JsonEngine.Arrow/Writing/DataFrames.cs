using JsonEngine.Columns;
using JsonEngine.Querying.Execution;
using Microsoft.Data.Analysis;

namespace JsonEngine.Arrow;

/// <summary>Copies a query's rows into a data frame, which has neither objects nor arrays.</summary>
internal static class DataFrames
{
    public static DataFrame Of(BoundQuery query)
    {
        var schema = SurveyedRows.Named(query.Schema);
        var columns = schema.Columns.Where(column => column.Type != ColumnType.Object || column.Field.Children.Count == 0).ToList();
        var targets = columns.ConvertAll(NewColumn);
        foreach (var segment in query.Run(query.Plan.AllColumns).Where(batch => batch.Count > 0).Select(batch => batch.Compact(schema)))
        {
            foreach (var (column, target) in columns.Zip(targets))
            {
                Append(
                    target,
                    column.Type is ColumnType.List or ColumnType.Object
                        ? JsonValues.Format(schema, column, segment)
                        : segment[column.Index]);
            }
        }

        return new DataFrame(targets);
    }

    private static DataFrameColumn NewColumn(ColumnInfo column) => column.Type switch
    {
        ColumnType.Boolean => new BooleanDataFrameColumn(column.Path),
        ColumnType.Integer => new Int64DataFrameColumn(column.Path),
        ColumnType.Number => new DoubleDataFrameColumn(column.Path),
        ColumnType.Time => new DateTimeDataFrameColumn(column.Path),
        _ => new StringDataFrameColumn(column.Path),
    };

    private static void Append(DataFrameColumn target, Chunk chunk)
    {
        for (int row = 0; row < chunk.Length; row++)
        {
            var numbers = chunk.IsNull(row) ? null : chunk as NumericChunk;
            switch (target)
            {
                case BooleanDataFrameColumn flags:
                    flags.Append(numbers is null ? null : numbers.GetInt64(row) != 0);
                    break;
                case Int64DataFrameColumn integers:
                    integers.Append(numbers?.GetInt64(row));
                    break;
                case DoubleDataFrameColumn doubles:
                    doubles.Append(numbers?.GetDouble(row));
                    break;
                case DateTimeDataFrameColumn times:
                    times.Append(numbers is null ? null : new DateTime(numbers.GetInt64(row), DateTimeKind.Utc));
                    break;
                case StringDataFrameColumn texts:
                    texts.Append(chunk.IsNull(row) ? null : ((TextChunk)chunk).GetString(row));
                    break;
            }
        }
    }
}
