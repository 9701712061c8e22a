using JsonEngine.Cli.Report;
using JsonEngine.Cli.Terminal;
using JsonEngine.Dashboard.Pages;

namespace JsonEngine.Cli.Commands;

internal sealed class ReportCommand : ToolCommand
{
    private readonly OutputFileOption _out = new("The HTML file to write.");
    private readonly SourceOptions _source;

    public ReportCommand()
        : base("report", "Write a page of charts: one HTML file that works offline.")
    {
        Add(_out);
        _source = new SourceOptions(this);
    }

    public override IReadOnlyList<string> Examples =>
        ["report data --out report.html", "report events.parquet comparisons.jsonl --out report.html"];

    public override string Remarks => """
        It reads a collector's directory, or files of executions, scores, comparisons and training samples.
        No prompt or answer is put in the page.
        """;

    protected override int Run(Invocation run)
    {
        string path = _out.PathApartFrom(run, _source.GivenPaths(run));
        if (Path.GetExtension(path).ToUpperInvariant() is not (".HTML" or ".HTM"))
        {
            throw new UsageException($"The name after --out must end in .html, and '{path}' does not.");
        }

        AtomicFile.Replace(path, ReportPage.Render(new ReportSources(_source, run).Read()));
        return ExitCode.Done;
    }
}
