using JsonEngine.Cli.Terminal;
using JsonEngine.Json;

namespace JsonEngine.Cli;

/// <summary>A schema named on the command line: a built-in one, or a file with the files that it refers to.</summary>
internal sealed record SchemaArgument(string Name, SchemaValidator Validator)
{
    public static string BuiltInNames => string.Join(", ", EventSchemas.All.Select(schema => schema.Name));

    public static SchemaArgument Resolve(string nameOrFile)
    {
        if (EventSchemas.Find(nameOrFile) is { } builtIn)
        {
            return new(builtIn.Name, builtIn.Validator);
        }

        if (File.Exists(nameOrFile))
        {
            return new(Path.GetFileNameWithoutExtension(nameOrFile), SchemaValidator.FromFile(nameOrFile));
        }

        string advice = Spelling.Nearest(nameOrFile, EventSchemas.All.Select(schema => schema.Name)) is { } nearest
            ? $"Did you mean {nearest}?"
            : $"The built-in schemas are {BuiltInNames}.";
        throw new UsageException($"'{nameOrFile}' is neither a built-in schema nor a file. {advice}");
    }
}
