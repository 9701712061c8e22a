using System.CommandLine;
using System.CommandLine.Help;
using JsonEngine.Cli.Commands;
using JsonEngine.Cli.Terminal;

// Results are written as UTF-8 bytes, which a Windows console would otherwise read in its old code page.
if (OperatingSystem.IsWindows() && !Console.IsOutputRedirected)
{
    Console.OutputEncoding = new System.Text.UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
}

var root = new Command("jsonengine", "Collects, checks and queries LLM telemetry in JSONL files.")
{
    new StatsCommand(),
    new QueryCommand(),
    new DescribeCommand(),
    new ReportCommand(),
    new ServeCommand(),
    new TraceCommand(),
    new ScoreCommand(),
    new ConvertCommand(),
    new CompareCommand(),
    new DatasetCommand(),
    new SimilarCommand(),
    new ValidateCommand(),
    new SchemaCommand(),
    new CollectCommand(),
    new ImportCommand(),
    new IndexCommand(),
    new EraseCommand(),
    new AggregateCommand(),
    new ShipCommand(),
    new HelpOption { Action = new HelpWithExamples() },
    new VersionOption(),
};

string[] words = args is [] or ["help", ..] ? [.. args.Skip(1), "--help"] : args;

// With response files on, a column named @timestamp would be taken for one.
var parsed = root.Parse(words, new ParserConfiguration { ResponseFileTokenReplacer = null });
return Usage.Refuse(parsed) ?? parsed.Invoke();
