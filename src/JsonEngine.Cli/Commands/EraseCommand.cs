using System.CommandLine;
using JsonEngine.Erasing;

namespace JsonEngine.Cli.Commands;

internal sealed class EraseCommand : ToolCommand
{
    private readonly Argument<string> _directory = new("DIR") { Description = "A collector's output directory." };
    private readonly Option<string[]> _where = new("--where")
    {
        HelpName = "expr",
        Description = "The condition that the events meet, as for query.",
        Required = true,
    };
    private readonly Option<bool> _yes = new("--yes") { Description = "Remove them. Without it they are only counted." };
    private readonly FormatOption _format = new();

    public EraseCommand()
        : base("erase", "Remove the matching events from every file of a directory, for good.")
    {
        Add(_directory);
        Array.ForEach<Option>([_where, _yes, _format], Add);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "erase data --where \"session_id = 's-42'\"",
        "erase data --where \"model_call.user_id = 'u-7' or user_id = 'u-7'\" --yes",
    ];

    public override string Remarks => """
        Collectors may go on writing. A channel that has none of the condition's columns is left alone.
        The exit code is 1 if lines that cannot be read may match.
        It does not reach ClickHouse, exports, reports, backups, or events that a collector has not flushed yet.
        """;

    protected override int Run(Invocation run)
    {
        string directory = run.Get(_directory)!;
        string[] conditions = run.Get(_where)!;
        string condition = conditions is [var only] ? only : string.Join(" and ", conditions.Select(part => $"({part})"));
        bool removes = run.Get(_yes);
        var result = removes ? Eraser.Erase(directory, condition, run.Cancellation) : Eraser.Count(directory, condition, run.Cancellation);
        ResultTable.Of(
            [.. result.EventsByChannel],
            ("channel", ColumnType.Text, (KeyValuePair<string, long> channel) => channel.Key),
            (removes ? "erased" : "matching", ColumnType.Integer, channel => channel.Value)).WriteTo(run.Output, run.Get(_format));
        foreach (string warning in result.Warnings)
        {
            run.Warn(warning);
        }

        Console.Error.WriteLine(removes
            ? "Only this directory was changed. Erase the events from exports, reports and backups too, and on ClickHouse run\n"
                + "ALTER TABLE name DELETE WHERE ... with the same condition, for each table that they were shipped to."
            : "Nothing was changed. Add --yes to remove them.");
        return result.IsComplete ? ExitCode.Done : ExitCode.BadData;
    }
}
