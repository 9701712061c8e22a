using System.Text;

namespace JsonEngine.Cli.Commands;

internal sealed class DescribeCommand : ToolCommand
{
    private readonly FormatOption _format = new();
    private readonly SourceOptions _source;

    public DescribeCommand()
        : base("describe", "List the columns of any JSONL, with type, missing count, range and cardinality.")
    {
        Add(_format);
        _source = new SourceOptions(this);
    }

    public override IReadOnlyList<string> Examples => ["describe logs.jsonl", "describe 'logs/*.jsonl.gz' --format csv"];

    protected override int Run(Invocation run)
    {
        var statistics = _source.Open(run).BasicStats();
        if (run.Get(_format) == ResultFormat.Table)
        {
            run.Output.Write(Encoding.UTF8.GetBytes($"{statistics}\n"));
        }
        else
        {
            statistics.ToTable().WriteTo(run.Output, run.Get(_format));
        }

        return ExitCode.Done;
    }
}
