namespace JsonEngine.Cli.Commands;

internal sealed class EraseCommand() : ToolCommand("erase", "Not available yet.")
{
    public override IReadOnlyList<string> Examples => [];

    protected override int Run(Invocation run) => throw new NotSupportedException();
}
