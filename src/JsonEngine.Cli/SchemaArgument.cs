using System.CommandLine;
using JsonEngine.Cli.Terminal;
using JsonEngine.Json;
using JsonEngine.Validation;

namespace JsonEngine.Cli;

internal sealed class FormatAsAnnotationOption : Option<bool>
{
    public FormatAsAnnotationOption()
        : base("--no-assert-format") =>
            Description = "Take a schema's \"format\" as an annotation, so that a time with no offset is valid.";
}

/// <summary>A schema named on the command line: a built-in one, or a file with the files that it refers to.</summary>
internal sealed record SchemaArgument(string Name, SchemaValidator Validator)
{
    public static string BuiltInNames => string.Join(", ", EventSchemas.All.Select(schema => schema.Name));

    public static SchemaArgument Resolve(string nameOrFile, bool formatIsAnnotation = false)
    {
        var schemas = new SchemaSet { FormatIsAnnotation = formatIsAnnotation };
        if (EventSchemas.Find(nameOrFile) is { } builtIn)
        {
            return new(builtIn.Name, schemas.Add(builtIn.Name, builtIn.Text).GetValidator(builtIn.Name));
        }

        if (Path.GetExtension(nameOrFile) is ".jsonl" or ".ndjson" or ".gz" or ".zst")
        {
            throw new UsageException($"{nameOrFile} stands where the schema belongs. Name a JSON Schema file, or one of {BuiltInNames}.");
        }

        if (File.Exists(nameOrFile))
        {
            return new(
                Path.GetFileNameWithoutExtension(nameOrFile), schemas.AddFile(nameOrFile).GetValidator(SchemaFiles.AddressOf(nameOrFile)));
        }

        if (Directory.Exists(nameOrFile))
        {
            throw new UsageException($"{nameOrFile} is a directory. Name a JSON Schema file, or one of {BuiltInNames}.");
        }

        string advice = Spelling.Nearest(nameOrFile, EventSchemas.All.Select(schema => schema.Name)) is { } nearest
            ? $"Did you mean {nearest}?"
            : $"The built-in schemas are {BuiltInNames}.";
        throw new UsageException($"'{nameOrFile}' is neither a built-in schema nor a file. {advice}");
    }
}
