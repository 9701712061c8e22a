using System.CommandLine;
using System.Text;
using JsonEngine.Cli.Terminal;
using JsonEngine.Querying.Results;
using JsonEngine.Validation;

namespace JsonEngine.Cli.Commands;

internal sealed class SchemaCheckCommand : ToolCommand
{
    private readonly Argument<string> _old = new("OLD")
    {
        Description = "The schema that data was stored under: a file, a directory of them, or a built-in schema's name.",
    };

    private readonly Argument<string> _new = new("NEW") { Description = "The changed schema or directory." };
    private readonly Option<bool> _allowNewKeys = new("--allow-new-keys")
    {
        Description = "Take it that stored data has no key that OLD does not name, so that adding an optional property is safe.",
    };

    private readonly FormatAsAnnotationOption _annotation = new();
    private readonly FormatOption _format = new();

    public SchemaCheckCommand()
        : base("check", "List each change that stops data valid under OLD from being valid, or from loading, under NEW.")
    {
        Add(_old);
        Add(_new);
        Add(_allowNewKeys);
        Add(_annotation);
        Add(_format);
    }

    public override IReadOnlyList<string> Examples =>
        ["schema check released/tool_call.json schemas/tool_call.json", "schema check released schemas --format json"];

    public override string Remarks => "Exits with 1 when there is such a change.";

    protected override int Run(Invocation run)
    {
        (string old, string changed) = (run.Get(_old)!, run.Get(_new)!);
        bool annotates = run.Get(_annotation);
        var all = (Directory.Exists(old), Directory.Exists(changed)) switch
        {
            (true, true) => CompareDirectories(old, changed, annotates),
            (false, false) =>
                Compare(SchemaArgument.Resolve(old, annotates).Validator, SchemaArgument.Resolve(changed, annotates).Validator),
            _ => throw new UsageException("OLD and NEW must be two schemas, or two directories."),
        };
        var changes = all.Where(change => !change.IsOfUnnamedKey || !run.Get(_allowNewKeys)).Distinct().ToArray();
        try
        {
            Write(run.Output, run.Get(_format), changes);
        }
        catch (OutputClosedException)
        {
            // Piping the list into head must not make the change safe.
        }

        Messages.Plain(changes.Length switch
        {
            0 => "No change breaks stored data.",
            1 => "1 change may break stored data.",
            var count => $"{count} changes may break stored data.",
        } + (changes.Any(change => change.IsOfUnnamedKey)
            ? $" If no stored line has a new property's key, use {_allowNewKeys.Name}."
            : ""));
        return changes.Length == 0 ? ExitCode.Done : ExitCode.BadData;
    }

    private static List<BreakingChange> Compare(SchemaValidator old, SchemaValidator changed) =>
        SchemaComparison.Compare(old.Root, changed.Root);

    private static List<BreakingChange> CompareDirectories(string old, string changed, bool annotates)
    {
        static List<string> FilesIn(string directory) =>
            [.. Directory.EnumerateFiles(directory, "*.json", SearchOption.AllDirectories).Order(StringComparer.Ordinal)];
        SchemaSet SetOf(string directory) =>
            FilesIn(directory).Aggregate(new SchemaSet { FormatIsAnnotation = annotates }, (set, file) => set.AddFile(file));

        (SchemaSet oldSet, SchemaSet newSet) = (SetOf(old), SetOf(changed));
        List<BreakingChange> changes = [];
        foreach (string file in FilesIn(old) is [_, ..] files ? files : throw new UsageException($"{old} has no *.json file."))
        {
            var before = oldSet.GetValidator(SchemaFiles.AddressOf(file));
            string counterpart = Path.Combine(changed, Path.GetRelativePath(old, file));
            changes.AddRange(File.Exists(counterpart)
                ? Compare(before, newSet.GetValidator(SchemaFiles.AddressOf(counterpart)))
                : [new(before.Root.Source, $"{counterpart} does not exist, so nothing reads this schema's events.")]);
        }

        return changes;
    }

    private static void Write(Stream output, ResultFormat format, BreakingChange[] changes)
    {
        static TextPosition PositionOf(BreakingChange change) => TextPosition.Of(change.Place.Document.Source, change.Place.Json.Offset);

        if (format == ResultFormat.Table)
        {
            var lines = changes.Select(
                change => TerminalText.Escape($"{change.Place.Document.Locate(change.Place.Json.Offset)}: {change}") + "\n");
            output.Write(Encoding.UTF8.GetBytes(string.Concat(lines)));
            return;
        }

        ResultTable.Of(
            changes,
            ("file", ColumnType.Text, change => change.Place.Document.Name),
            ("line", ColumnType.Integer, change => (long)PositionOf(change).Line),
            ("column", ColumnType.Integer, change => (long)PositionOf(change).Column),
            ("pointer", ColumnType.Text, change => change.Pointer),
            ("reason", ColumnType.Text, change => change.Message)).WriteTo(output, format);
    }
}
