using System.CommandLine;
using JsonEngine.Cli.Terminal;
using JsonEngine.Input;

namespace JsonEngine.Cli;

/// <summary>The options of every command that reads JSON input.</summary>
internal sealed class ReadingOptions
{
    private readonly Option<bool> _strict = new("--strict")
    {
        Description = "Stop with exit code 1 at a bad line, instead of skipping it with a warning.",
    };
    private readonly Option<bool> _skipPrefix = new("--skip-prefix")
    {
        Description = "Ignore the text before each line's object, as container and system logs have.",
    };
    private readonly Option<string> _timeFormat = new("--time-format")
    {
        Description = "A .NET format for times that are not ISO 8601, such as 'dd/MM/yyyy HH:mm'.",
    };
    private readonly WholeNumberOption<int> _maxLineBytes =
        new("--max-line-bytes") { Description = "The longest line. The default is 64 MiB." };
    private readonly WholeNumberOption<int> _maxDepth = new("--max-depth") { Description = "The deepest nesting. The default is 64." };
    private readonly WholeNumberOption<int> _maxColumns =
        new("--max-columns") { Description = "The most columns to infer. The default is 10,000." };

    /// <param name="command">Gets the options.</param>
    /// <param name="limitsOnly">For commands that check events themselves, and so have no use for the other options.</param>
    public ReadingOptions(Command command, bool limitsOnly = false)
    {
        Option[] options = limitsOnly ? [_maxLineBytes] : [_strict, _skipPrefix, _timeFormat, _maxLineBytes, _maxDepth, _maxColumns];
        Array.ForEach(options, command.Add);
    }

    /// <summary>Paths, globs and directories; <c>-</c> is standard input.</summary>
    public static InputSet Open(IEnumerable<string> paths) =>
        InputSet.Concat(paths.Select(
            path => path == "-" ? InputSet.FromStream(Console.OpenStandardInput(), "standard input") : InputSet.FromPaths([path])));

    public ReadOptions For(Invocation run) => new()
    {
        SkipBadLines = !run.Get(_strict),
        SkipPrefix = run.Get(_skipPrefix),
        TimeFormat = run.Get(_timeFormat),
        MaxLineBytes = Limit(run, _maxLineBytes, 1 << 30) ?? ReadOptions.Default.MaxLineBytes,
        MaxDepth = Limit(run, _maxDepth, 512) ?? ReadOptions.Default.MaxDepth,
        MaxColumns = Limit(run, _maxColumns, int.MaxValue) ?? ReadOptions.Default.MaxColumns,
        Progress = run.Progress,
        OnWarning = run.Warn,
        Cancellation = run.Cancellation,
    };

    private static int? Limit(Invocation run, Option<int?> option, int most) =>
        run.Get(option) is var value && (value < 1 || value > most)
            ? throw new UsageException($"{option.Name} takes a number from 1 to {most}.")
            : value;
}
