using static System.FormattableString;

namespace JsonEngine.Input;

/// <summary>Gathers findings in the input's order, and throws at the first bad line unless told to skip.</summary>
internal sealed class ReportBuilder(ReadOptions options)
{
    private const int MaxWarnings = 100;

    private readonly List<BadLine> _badLines = [];
    private readonly List<string> _notes = [];
    private readonly List<string> _unread = [];
    private readonly OrderedDictionary<(FindingKind Kind, string Detail), Tally> _tallies = [];
    private long _skipped;

    public void Add(string file, long linesBefore, Findings findings)
    {
        foreach (var finding in findings.Items)
        {
            Add(file, finding with { Line = linesBefore + finding.Line });
        }

        _skipped += Math.Max(0, findings.BadLines - ReadReport.MaxBadLines);
    }

    public void Add(string file, Finding finding)
    {
        if (finding.Kind == FindingKind.BadLine)
        {
            Skip(new BadLine(file, finding.Line, finding.Detail));
        }
        else if (finding.Kind == FindingKind.CutLine)
        {
            _notes.Add(
                Invariant($"{file}, line {finding.Line}: the last record is cut short, as by a write in progress, and was ignored."));
        }
        else if (finding.Kind == FindingKind.TrailingData)
        {
            _unread.Add(Invariant($"{file}, line {finding.Line}: {finding.Detail}"));
        }
        else if (finding.Kind != FindingKind.JoinedRecords)
        {
            var key = (finding.Kind, finding.Detail);
            var tally = _tallies.TryGetValue(key, out var known) ? known : new Tally(file, finding.Line, 0);
            _tallies[key] = tally with { Count = tally.Count + finding.Count };
        }
    }

    public ReadReport Build(IEnumerable<string> moreWarnings)
    {
        List<string> warnings = [.. _unread, .. moreWarnings];
        foreach (var ((kind, detail), tally) in _tallies)
        {
            string lines = tally.Count == 1 ? "" : Invariant($" ({tally.Count} lines in all)");
            string what = kind == FindingKind.LegacyText ? "text that is not UTF-8 was read as Windows-1252"
                : kind == FindingKind.TooLarge ? $"a value too large for {Excerpt.Quote(detail)} was read as missing"
                : $"NaN or Infinity in {Excerpt.Quote(detail)} was read as missing";
            warnings.Add(Invariant($"{tally.File}, line {tally.Line}: {what}{lines}."));
        }

        if (warnings.Count > MaxWarnings)
        {
            warnings = [.. warnings[..MaxWarnings], Invariant($"{warnings.Count - MaxWarnings} more warnings are not shown.")];
        }

        return new ReadReport(_skipped, [.. _badLines], warnings, [.. _notes]);
    }

    private void Skip(BadLine line)
    {
        if (!options.SkipBadLines)
        {
            throw new BadLineException(line);
        }

        if (++_skipped <= ReadReport.MaxBadLines)
        {
            _badLines.Add(line);
        }
    }

    private sealed record Tally(string File, long Line, long Count);
}
