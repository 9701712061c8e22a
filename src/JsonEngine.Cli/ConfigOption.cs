using System.CommandLine;
using JsonEngine.Cli.Terminal;

namespace JsonEngine.Cli;

internal sealed class ConfigOption : Option<string>
{
    public ConfigOption()
        : base("--config")
    {
        Description = "A JSON file of options.";
        HelpName = "FILE";
    }

    public JsonEngineOptions Load(Invocation run) => run.Get(this) switch
    {
        null => new JsonEngineOptions(),
        string path when File.Exists(path) => JsonEngineOptions.FromFile(path),
        string path when Directory.Exists(path) => throw new UsageException($"{path} is a directory. --config takes a JSON file."),
        string path => throw new UsageException($"The configuration file {path} does not exist."),
    };
}
