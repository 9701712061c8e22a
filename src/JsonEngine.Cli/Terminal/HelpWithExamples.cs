using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace JsonEngine.Cli.Terminal;

/// <summary>The usual help, then the command's examples, or one of each command's.</summary>
internal sealed class HelpWithExamples : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        int code = new HelpAction().Invoke(parseResult);
        var command = parseResult.CommandResult.Command;
        var output = parseResult.InvocationConfiguration.Output;
        output.WriteLine("Examples:");
        foreach (string example in command is ToolCommand one ? one.Examples : command.Subcommands.OfType<ToolCommand>()
            .Select(each => each.Examples[0]))
        {
            output.WriteLine($"  jsonengine {example}");
        }

        if (command is ToolCommand { Remarks: { } remarks })
        {
            output.WriteLine($"\n{remarks}");
        }

        return code;
    }
}
