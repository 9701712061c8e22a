using JsonEngine.Cli.Terminal;

namespace JsonEngine.Cli.Commands;

internal sealed class SchemaCommand : ToolCommand
{
    public SchemaCommand()
        : base("schema", "Write a JSON Schema for a log, or find the changes to one that break stored data.")
    {
        Add(new SchemaInferCommand());
        Add(new SchemaCheckCommand());
    }

    public override IReadOnlyList<string> Examples => [.. Subcommands.OfType<ToolCommand>().Select(command => command.Examples[0])];

    protected override int Run(Invocation run) =>
        throw new UsageException("Name what to do: schema infer PATH..., or schema check OLD NEW.");
}
