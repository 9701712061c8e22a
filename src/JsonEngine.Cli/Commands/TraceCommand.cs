namespace JsonEngine.Cli.Commands;

internal sealed class TraceCommand() : ToolCommand("trace", "Not available yet.")
{
    public override IReadOnlyList<string> Examples => [];

    protected override int Run(Invocation run) => throw new NotSupportedException();
}
