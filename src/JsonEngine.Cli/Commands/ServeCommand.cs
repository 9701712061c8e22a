namespace JsonEngine.Cli.Commands;

internal sealed class ServeCommand() : ToolCommand("serve", "Not available yet.")
{
    public override IReadOnlyList<string> Examples => [];

    protected override int Run(Invocation run) => throw new NotSupportedException();
}
