using JsonEngine.Columns;
using JsonEngine.Dashboard.Figures;
using JsonEngine.Dashboard.Web;
using JsonEngine.Json;
using JsonEngine.Querying.Results;
using JsonEngine.Querying.Text;

namespace JsonEngine.Dashboard.Views;

/// <summary>The first <c>KeyCount</c> columns are the keys of a grouping. <c>Available</c> are the channel's own.</summary>
internal sealed record Exploration(
    string Channel,
    bool HasCalls,
    string? TimeColumn,
    IReadOnlyList<NamedColumn> Available,
    IReadOnlyList<NamedColumn> Columns,
    int KeyCount,
    IReadOnlyList<IReadOnlyList<string?>> Rows,
    bool HasMore) : Answer;

internal sealed record NamedColumn(string Name, string Type)
{
    public static NamedColumn Of(ColumnInfo column) => new(column.Path, column.Type.ToString().ToLowerInvariant());
}

/// <summary>Any query that the command line takes, on one channel of the directory.</summary>
internal sealed class ExploreView
{
    private const int UsualRows = 200;
    private const int MaxShownRows = 5000;
    private const int MaxCellLength = 500;

    private static readonly string[] TimeNames = ["timestamp", "ts", "time", "@timestamp", "started_at", "created_at", "rejected_at"];

    private readonly string _channel;
    private readonly TableSchema _schema;
    private readonly string? _timeColumn;
    private readonly TextQuery _query;

    private ExploreView(ViewRequest request)
    {
        var directory = request.Site.Directory;
        var channels = directory.Channels();
        var channel = request["channel"] is not { } name || channels.Count == 0 ? channels.FirstOrDefault()
            : channels.Find(found => found.Name == name) ?? throw new RequestException(
                $"There is no channel '{name}'. The channels are {Prose.List([.. channels.Select(found => found.Name)], 20)}.");
        var schema = channel is null ? Data.DataDirectory.SchemaOf<EngineExecutionStore>()
            : request["infer"] is null ? directory.SchemaOf(channel)
            : null;
        var data = request.Data.Open(channel?.FileName ?? directory.FileNameOf(schema!), schema);
        (_channel, _schema) = (channel?.Name ?? "events", data.Engine.Schema);
        _timeColumn = TimeColumnOf(_schema)?.Path;

        var rows = request.Data.QueryOf(data).WithTimeZone(request.Zone).WithWarnings(request.Data.Warn);
        _query = new QueryClauses
        {
            Unnest = Given("unnest"),
            Where = Given("where"),
            By = Given("by"),
            Metrics = Given("metrics"),
            Having = request["having"],
            OrderBy = Given("order"),
            Select = Given("select"),
        }.ApplyTo(_timeColumn is null ? rows : request.Period.Of(rows, _timeColumn));

        string[] Given(string clause) => request[clause] is { } text ? [text] : [];
    }

    public static Exploration Of(ViewRequest request)
    {
        var view = new ExploreView(request);
        int usual = request["as"] == "chart" && request["by"] is not null ? MaxShownRows : UsualRows;
        int limit = Math.Min(Limit(request) ?? usual, Math.Min(MaxShownRows, request.Site.Options.MaxRows));
        var table = view._query.Take(limit + 1).ToTable();
        return new Exploration(
            view._channel,
            view._schema.Name == "engine_execution",
            view._timeColumn,
            [.. view._schema.Columns.Where(column => column.Type != ColumnType.Object).Take(UsualRows).Select(NamedColumn.Of)],
            [.. table.Schema.Columns.Select(NamedColumn.Of)],
            request["select"] is null && request["by"] is { } keys ? ListArguments.Split([keys]).Length : 0,
            [.. table.Take(limit).Select(row => CellsOf(row, table.Columns.Count))],
            table.Count > limit);
    }

    public static void WriteCsv(ViewRequest request, Stream output)
    {
        int most = request.Site.Options.MaxRows;
        var query = new ExploreView(request)._query.Take(Math.Min(Limit(request) ?? int.MaxValue, most + 1));
        if (query.Count() > most)
        {
            throw new RequestException(
                FormattableString.Invariant($"The result has more than {most:N0} rows. Set a limit, or use jsonengine query."));
        }

        // The mark tells a spreadsheet that this is UTF-8.
        output.Write("\uFEFF"u8);
        query.WriteTo(output, ResultFormat.Csv);
    }

    private static int? Limit(ViewRequest request) => (int?)request.Number("limit", 1, int.MaxValue);

    private static string?[] CellsOf(ResultRow row, int count) =>
        [.. Enumerable.Range(0, count).Select(column => row[column] is { } value ? Cells.Exact(value).Cut(MaxCellLength) : null)];

    private static ColumnInfo? TimeColumnOf(TableSchema schema) =>
        TimeNames.Select(schema.Find)
            .FirstOrDefault(column => column is { Type: ColumnType.Time or ColumnType.Integer or ColumnType.Number })
        ?? schema.Columns.FirstOrDefault(column => column.Type == ColumnType.Time);
}
