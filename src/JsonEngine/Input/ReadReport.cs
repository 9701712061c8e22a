using static System.FormattableString;

namespace JsonEngine;

/// <summary>What reading left out or had to interpret.</summary>
public sealed class ReadReport
{
    internal const int MaxBadLines = 100;
    private const int LinesInSummary = 5;

    internal ReadReport(long skippedLines, IReadOnlyList<BadLine> badLines, IReadOnlyList<string> warnings, IReadOnlyList<string> notes)
    {
        SkippedLines = skippedLines;
        BadLines = badLines;
        Warnings = warnings;
        Notes = notes;
        Messages = skippedLines == 0 ? [.. warnings, .. notes] : [SummarizeSkipped(), .. warnings, .. notes];
    }

    /// <summary>The report on clean input.</summary>
    public static ReadReport Empty { get; } = new(0, [], [], []);

    /// <summary>How many bad lines were skipped.</summary>
    public long SkippedLines { get; }

    /// <summary>The first hundred of the skipped lines.</summary>
    public IReadOnlyList<BadLine> BadLines { get; }

    /// <summary>Values that were read as something other than they were written: NaN, Windows-1252 text, mixed kinds.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>What needs no action, such as a last line that is still being written.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>All there is to tell a user: a summary of the skipped lines, then the warnings, then the notes.</summary>
    public IReadOnlyList<string> Messages { get; }

    /// <summary>The <see cref="Messages"/>, one a line.</summary>
    public override string ToString() => string.Join(Environment.NewLine, Messages);

    /// <summary>Hands the messages to the caller's callback, except those that an earlier report already gave.</summary>
    internal void Publish(ReadOptions options, ReadReport? earlier = null)
    {
        foreach (string message in Messages.Except(earlier?.Messages ?? []))
        {
            options.OnWarning?.Invoke(message);
        }
    }

    private string SummarizeSkipped()
    {
        if (SkippedLines == 1)
        {
            return $"Skipped 1 bad line: {BadLines[0]}";
        }

        var places = BadLines.Take(LinesInSummary).GroupBy(bad => bad.File, bad => bad.Line)
            .Select(lines => $"{lines.Key}, {(lines.Count() == 1 ? "line" : "lines")} {string.Join(", ", lines)}");
        string more = SkippedLines > LinesInSummary ? ", ..." : "";
        return Invariant($"Skipped {SkippedLines} bad lines ({string.Join("; ", places)}{more}). The first: {BadLines[0].Cause}");
    }
}
