using System.CommandLine;
using JsonEngine.Cli.Terminal;
using JsonEngine.Input;

namespace JsonEngine.Cli;

/// <summary>The file that a command makes.</summary>
internal sealed class OutputFileOption : Option<string>
{
    public OutputFileOption(string description)
        : base("--out") => (Description, HelpName, Required) = (description, "file", true);

    /// <summary>The path, unless writing it would destroy one of the inputs.</summary>
    public string PathApartFrom(Invocation run, IEnumerable<string> inputs)
    {
        string path = run.Get(this)!;
        var names = OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;
        var files = inputs.Where(input => input != "-").SelectMany(input => InputPaths.Expand(input, channel: null));
        return Directory.Exists(path) ? throw new UsageException($"{path} is a directory. --out takes the name of a file.")
            : File.Exists(path) && files.Select(Resolved).Contains(Resolved(path), names) ? throw new UsageException(
                $"{path} is also an input. Write to another file.")
            : path;
    }

    private static string Resolved(string path) =>
        File.ResolveLinkTarget(Path.GetFullPath(path), returnFinalTarget: true)?.FullName ?? Path.GetFullPath(path);
}
