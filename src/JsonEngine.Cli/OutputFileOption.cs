using System.CommandLine;
using JsonEngine.Cli.Terminal;
using JsonEngine.Collection;
using JsonEngine.Input;

namespace JsonEngine.Cli;

/// <summary>The file that a command makes. Before any command runs, each of these goes through the <see cref="OutputGuard"/>.</summary>
internal sealed class OutputFileOption : Option<string>
{
    public OutputFileOption(string description, string name = "--out", bool required = true)
        : base(name) => (Description, HelpName, Required) = (description, "file", required);

    /// <summary>The path, unless writing it would destroy one of the inputs.</summary>
    public string PathApartFrom(Invocation run, IEnumerable<string> inputs)
    {
        string path = run.Get(this)!;
        var names = OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;
        var files = inputs.Where(input => input != "-").SelectMany(input => InputPaths.Expand(input, channel: null));
        return Directory.Exists(path) ? throw new UsageException($"{path} is a directory. {Name} takes the name of a file.")
            : File.Exists(path) && files.Select(CollectorFiles.Resolve).Contains(CollectorFiles.Resolve(path), names)
                ? throw new UsageException($"{path} is also an input. Write to another file.")
            : path;
    }
}
