using Apache.Arrow;
using Apache.Arrow.Ipc;
using JsonEngine.Arrow;
using JsonEngine.Querying.Execution;
using Microsoft.Data.Analysis;

namespace JsonEngine;

/// <summary>
/// The rows of a store, query or result, on their way out. Each method runs the query. Rows that are not loaded pass through a
/// temporary file, because the dictionaries and time units depend on all of them; memory does not grow with their number.
/// </summary>
public sealed class RowExport
{
    private readonly Func<BoundQuery> _bind;

    internal RowExport(Func<BoundQuery> bind) => _bind = bind;

    /// <summary>
    /// Arrow record batches, made as they are asked for. There is at least one, so the schema is known even with no rows.
    /// </summary>
    public IEnumerable<RecordBatch> ToRecordBatches() => Batches(narrows: false);

    /// <summary>A data frame of all rows. An object's fields become columns named by their path, and arrays become JSON text.</summary>
    public DataFrame ToDataFrame() => DataFrames.Of(_bind());

    /// <summary>Saves an Arrow IPC file for <see cref="ArrowFile.Open"/>. It replaces an older file in one step, or not at all.</summary>
    public void ToArrowFile(string path) => AtomicFile.Replace(path, output =>
    {
        using var batches = Batches(narrows: true).GetEnumerator();
        batches.MoveNext();
        using var writer = new ArrowFileWriter(output, batches.Current.Schema, leaveOpen: true);
        do
        {
            writer.WriteRecordBatch(batches.Current);
        }
        while (batches.MoveNext());

        writer.WriteEnd();
    });

    /// <summary>Saves a Parquet file, compressed with Zstandard. It replaces an older file in one step, or not at all.</summary>
    /// <exception cref="JsonEngineException">There are no columns, or one has an empty name. Parquet can hold neither.</exception>
    public void ToParquetFile(string path) => AtomicFile.Replace(path, output =>
    {
        using var rows = SurveyedRows.Of(_bind());
        ParquetEncoder.Write(output, rows);
    });

    private IEnumerable<RecordBatch> Batches(bool narrows)
    {
        using var rows = SurveyedRows.Of(_bind());
        var encoder = new ArrowEncoder(rows.Schema, rows.Survey, narrows);
        foreach (var segment in rows.Segments.DefaultIfEmpty(new Columns.RowCopier(rows.Schema).Build()))
        {
            yield return encoder.Encode(segment);
        }
    }
}
