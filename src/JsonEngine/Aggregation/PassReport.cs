namespace JsonEngine.Aggregation;

/// <summary>Joins the reports on the many blocks that a pass reads.</summary>
internal sealed class PassReport
{
    private const int MaxWarnings = 100;

    private readonly List<BadLine> _badLines = [];
    private readonly List<string> _warnings = [];
    private readonly List<string> _notes = [];
    private long _skipped;

    public void Add(ReadReport report)
    {
        _skipped += report.SkippedLines;
        _badLines.AddRange(report.BadLines.Take(ReadReport.MaxBadLines - _badLines.Count));
        _warnings.AddRange(report.Warnings.Take(MaxWarnings - _warnings.Count));
        _notes.AddRange(report.Notes);
    }

    public void Skip(BadLine line) => Add(new ReadReport(1, [line], [], []));

    public void Warn(string warning) => _warnings.Add(warning);

    public ReadReport Build() => new(_skipped, _badLines, _warnings, _notes);
}
