using JsonEngine.Querying.Execution;

namespace JsonEngine;

/// <summary>Writes results with asynchronous calls only, as a web response needs.</summary>
public static class AsyncWriting
{
    /// <summary>Runs the query and writes its rows as they come, in UTF-8.</summary>
    public static Task WriteToAsync(
        this TextQuery query, Stream output, ResultFormat format, CancellationToken cancellationToken = default) =>
        AsyncStreams.Write(output, query.Plan.Settings, (stream, settings) =>
            query.With(settings).WriteTo(stream, format), cancellationToken);

    /// <summary>Writes the table in UTF-8.</summary>
    public static Task WriteToAsync(
        this ResultTable table, Stream output, ResultFormat format, CancellationToken cancellationToken = default) =>
        AsyncStreams.Write(output, RunSettings.Default, (stream, _) => table.WriteTo(stream, format), cancellationToken);
}
