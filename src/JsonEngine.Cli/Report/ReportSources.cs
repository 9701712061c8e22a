using System.Text.Json;
using JsonEngine.Dashboard.Figures;
using JsonEngine.Dashboard.Pages;
using JsonEngine.Input;
using JsonEngine.Storage;
using JsonEngine.Tracing;

namespace JsonEngine.Cli.Report;

/// <summary>Sorts the paths of a report into calls, scores, comparisons and samples, and asks each for its figures.</summary>
internal sealed class ReportSources(SourceOptions source, Invocation run)
{
    private const int RecordsToSniff = 20;

    private enum Kind
    {
        Calls,
        Scores,
        Comparisons,
        Samples,
    }

    public ReportData Read()
    {
        string[] given = source.GivenPaths(run);
        var paths = given.SelectMany(Classify).ToLookup(input => input.Kind, input => input.Path);
        var store = given.Length == 0 ? source.Open<EngineExecutionStore>(run)
            : paths.Contains(Kind.Calls) ? source.Open<EngineExecutionStore>(run, [.. paths[Kind.Calls]])
            : null;
        var scores = new ScoreBook(paths.Contains(Kind.Scores) ? source.Open<CallScoreStore>(run, [.. paths[Kind.Scores]]) : []);
        var calls = store is null ? null : new CallQueries(Dimension.Model, scores).Run(store.WithCancellation(run.Cancellation));
        if (calls is null && store?.Report.BadLines is [var first, ..])
        {
            throw new JsonEngineException($"No line is an execution, a comparison or a training sample. {first}");
        }

        // Whole paths would tell the page's readers about the author's machine.
        string title = string.Join(", ", given.Take(3).Select(path => path == "-" ? "standard input" : new DirectoryInfo(path).Name));
        return new ReportData(
            title + (given.Length > 3 ? $" and {given.Length - 3} more" : ""),
            store?.Report.SkippedLines ?? 0,
            calls,
            calls is null ? [] : CallQueries.Slowest(store!.WithCancellation(run.Cancellation)),
            paths.Contains(Kind.Comparisons) ? [.. Rank([.. paths[Kind.Comparisons]]).Engines.Take(CallQueries.MaxGroups)] : [],
            paths.Contains(Kind.Samples) ? Tiers([.. paths[Kind.Samples]]) : null);
    }

    private IEnumerable<(Kind Kind, string Path)> Classify(string path)
    {
        if (path == "-")
        {
            return [(Kind.Calls, path)];
        }

        (Kind Kind, string Schema)[] channels =
            [
                (Kind.Calls, BuiltInTables.Of<EngineExecutionStore>().Name),
                (Kind.Scores, CallScore.Schema.Name),
                (Kind.Comparisons, ComparisonResult.Schema.Name),
                (Kind.Samples, TrainingSample.Schema.Name),
            ];
        var collected = channels.Where(channel => Directory.Exists(path)
            && ChannelFiles.List(path, InputPaths.ChannelOf(channel.Schema)).Count > 0).ToList();
        return collected.Count > 0
            ? collected.Select(channel => (channel.Kind, path))
            : Directory.Exists(path) && ColumnarPaths.IsColumnar(path) ? [(KindOf(path), path)]
            : InputPaths.Expand(path, InputPaths.ChannelOf(channels[0].Schema)).Select(file => (KindOf(file), file));
    }

    private Kind KindOf(string file)
    {
        using var columns = ColumnarPaths.Open([file]);
        var keys = columns is null ? FirstKeys(file) : [.. LogStore.From(columns).Columns.Select(column => column.Name)];
        return keys.Contains("comparison_id") ? Kind.Comparisons
            : keys.Contains("sample_id") ? Kind.Samples
            : keys.Contains("value") && keys.Contains("source") && !keys.Contains("engine_id") ? Kind.Scores
            : Kind.Calls;
    }

    private List<string> FirstKeys(string file)
    {
        // A pipe has no length, and would not give its first lines again.
        if (new FileInfo(file) is { Length: 0, LinkTarget: null } || file.StartsWith("/dev/", StringComparison.Ordinal))
        {
            return [];
        }

        var options = source.Reading(run) with { SkipBadLines = true, OnWarning = null, Progress = null };
        foreach (var record in new RecordReader(InputSet.FromPaths([file]), null, options).Read().Take(RecordsToSniff))
        {
            try
            {
                return [.. JsonElement.Parse(record.Json.Span).EnumerateObject().Select(property => property.Name)];
            }
            catch (Exception exception) when (exception is JsonException or InvalidOperationException)
            {
                // The real pass reports this line.
            }
        }

        return [];
    }

    private EngineRanking Rank(string[] paths) => paths.Any(ColumnarPaths.IsColumnar)
        ? EngineRanking.From(source.Open<ComparisonResultStore>(run, paths).WithCancellation(run.Cancellation).AsEnumerable())
        : EngineRanking.From(ReadingOptions.Open(paths), source.Reading(run));

    private TierCounts Tiers(string[] paths) => source.Open<TrainingSampleStore>(run, paths).Summarize(all => new TierCounts(
        all.Count(e => e.Tier == TrainingTier.Gold),
        all.Count(e => e.Tier == TrainingTier.Silver),
        all.Count(e => e.Tier == TrainingTier.Bronze)));
}
