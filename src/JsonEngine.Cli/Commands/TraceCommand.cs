using System.CommandLine;
using System.Text;
using JsonEngine.Cli.Terminal;
using JsonEngine.Querying.Results;
using JsonEngine.Tracing;
using static System.FormattableString;

namespace JsonEngine.Cli.Commands;

internal sealed class TraceCommand : ToolCommand
{
    private const int MaxIndent = 40;
    private const int MaxNameLength = 60;

    private readonly Argument<string> _directory = new("DIR") { Description = "An output directory." };
    private readonly Argument<string> _traceId = new("TRACE_ID") { Description = "The trace to show." };
    private readonly FormatOption _format = new();
    private readonly ReadingOptions _reading;

    public TraceCommand()
        : base("trace", "Show one trace as a tree, with times, tokens and cost.")
    {
        Add(_directory);
        Add(_traceId);
        Add(_format);
        _reading = new ReadingOptions(this);
    }

    public override IReadOnlyList<string> Examples =>
        ["trace data 4bf92f3577b34da6a3ce929d0e0e4736", "trace data 4bf92f3577b34da6a3ce929d0e0e4736 --format json"];

    public override string Remarks => """
        In the tree, a span's tokens and cost include those beneath it. Any other format has one row a span with its own figures,
        so that a column adds up to the trace's total.
        """;

    protected override int Run(Invocation run)
    {
        (string directory, string id) = (run.Get(_directory)!, run.Get(_traceId)!);

        // OpenTelemetry's ids are stored in lower case, and some tools show them in upper.
        var tree = TraceTree.Load(directory, id, _reading.For(run))
            ?? (id.Any(char.IsAsciiLetterUpper) ? TraceTree.Load(directory, id.ToLowerInvariant(), _reading.For(run)) : null)
            ?? throw new UsageException($"{directory} holds no trace {id}.");
        if (run.Get(_format) == ResultFormat.Table)
        {
            run.Output.Write(Encoding.UTF8.GetBytes(Draw(tree)));
        }
        else
        {
            Rows(tree).WriteTo(run.Output, run.Get(_format));
        }

        return ExitCode.Done;
    }

    private static string KindOf(TraceNode node) => node.Span.Kind.ToString().ToLowerInvariant();

    private static ResultTable Rows(TraceTree tree) => ResultTable.Of(
        tree.Nodes,
        ("trace_id", ColumnType.Text, node => node.Span.TraceId),
        ("span_id", ColumnType.Text, node => node.Span.SpanId),
        ("parent_span_id", ColumnType.Text, node => node.Span.ParentSpanId),
        ("depth", ColumnType.Integer, node => (long)node.Depth),
        ("name", ColumnType.Text, node => node.Span.Name),
        ("kind", ColumnType.Text, KindOf),
        ("started_at", ColumnType.Time, node => node.Span.StartedAt),
        ("duration_ms", ColumnType.Number, node => node.Span.DurationMs),
        ("success", ColumnType.Boolean, node => node.Span.Success && node.Call?.Metrics.Success != false),
        ("error_type", ColumnType.Text, node => node.Span.ErrorType ?? node.Call?.ErrorType),
        ("service", ColumnType.Text, node => node.Span.Service),
        ("tool_name", ColumnType.Text, node => node.Span.ToolName),
        ("call_id", ColumnType.Text, node => node.Call?.ModelCall?.Id),
        ("engine_id", ColumnType.Text, node => node.Call?.EngineId),
        ("tokens_input", ColumnType.Integer, node => node.Call?.Metrics.TokensInput),
        ("tokens_cached", ColumnType.Integer, node => node.Call?.Metrics.TokensCached),
        ("tokens_output", ColumnType.Integer, node => node.Call?.Metrics.TokensOutput),
        ("cost_usd", ColumnType.Number, node => node.Call?.Metrics.CostUsd));

    private static string Draw(TraceTree tree)
    {
        List<string[]> rows = [["span", "kind", "start ms", "ms", "tokens in", "out", "USD", ""]];
        List<TraceNode> path = [];
        foreach (var node in tree.Nodes)
        {
            path.RemoveRange(node.Depth, path.Count - node.Depth);
            path.Add(node);
            bool hasCalls = node.Totals.Calls > 0;
            rows.Add(
            [
                Branches(path) + Shortened(TerminalText.Escape(node.Span.Name)), KindOf(node),
                Invariant($"{(node.Span.StartedAt - tree.StartedAt).TotalMilliseconds:N1}"), Invariant($"{node.Span.DurationMs:N1}"),
                hasCalls ? Invariant($"{node.Totals.TokensInput:N0}") : "", hasCalls ? Invariant($"{node.Totals.TokensOutput:N0}") : "",
                Invariant($"{node.Totals.CostUsd:0.000000}"), TerminalText.Escape(NotesOn(node, tree)),
            ]);
        }

        int[] widths = [.. Enumerable.Range(0, rows[0].Length - 1).Select(column => rows.Max(row => row[column].Length))];
        var lines = rows.Select(row => string.Join("  ", row.Select(Padded)).TrimEnd());
        return $"{string.Join('\n', lines)}\n\n{TerminalText.Escape(Summary(tree))}\n";

        string Padded(string cell, int column) =>
            column == widths.Length ? cell : column < 2 ? cell.PadRight(widths[column]) : cell.PadLeft(widths[column]);
    }

    private static string Shortened(string name) => name.Length <= MaxNameLength ? name : $"{name.AsSpan(0, MaxNameLength - 1)}…";

    private static string Branches(List<TraceNode> path) => string.Concat(
        Enumerable.Range(1, path.Count - 1).TakeLast(MaxIndent).Select(depth =>
            (path[depth] == path[depth - 1].Children[^1], depth == path.Count - 1) switch
            {
                (true, true) => "└ ",
                (false, true) => "├ ",
                (true, false) => "  ",
                (false, false) => "│ ",
            }));

    private static string NotesOn(TraceNode node, TraceTree tree)
    {
        string? callId = node.Call?.ModelCall?.Id, cause = node.Span.ErrorType ?? node.Call?.Status;
        string?[] notes =
        [
            node.Call is { } call && !node.Span.Name.Contains(call.EngineId, StringComparison.Ordinal) ? call.EngineId : null,
            node.Span.Success && node.Call?.Metrics.Success != false ? null : cause is null ? "failed" : $"failed: {cause}",
            .. callId is null ? [] : ScoresOf(tree, callId),
        ];
        return string.Join(", ", notes.OfType<string>());
    }

    private static IEnumerable<string> ScoresOf(TraceTree tree, string? callId) =>
        tree.Scores.Where(score => score.CallId == callId).Select(score => Invariant($"{score.Name}={score.Value:0.##}"));

    private static string Summary(TraceTree tree)
    {
        var totals = tree.Totals;
        string?[] parts =
        [
            Invariant($"Started {tree.StartedAt.UtcDateTime:u}, took {tree.DurationMs:N1} ms"),
            Invariant($"spans: {totals.Spans:N0}"),
            totals.Failures > 0 ? Invariant($"failed: {totals.Failures:N0}") : null,
            Invariant($"model calls: {totals.Calls:N0}"),
            Invariant($"tokens: {totals.TokensInput:N0} in, {totals.TokensOutput:N0} out"),
            totals.CostUsd is null ? null : Invariant($"USD {totals.CostUsd:0.000000##}"),
            totals.UnpricedCalls > 0 ? Invariant($"calls with no price: {totals.UnpricedCalls:N0}") : null,
            .. ScoresOf(tree, callId: null),
        ];
        return string.Join("; ", parts.OfType<string>()) + ".";
    }
}
