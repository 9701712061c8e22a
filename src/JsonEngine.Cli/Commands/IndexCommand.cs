using System.CommandLine;
using JsonEngine.Indexing;

namespace JsonEngine.Cli.Commands;

internal sealed class IndexCommand : ToolCommand
{
    private readonly Argument<string> _directory = new("DIR") { Description = "A collector's output directory, or any folder of JSONL." };
    private readonly Option<bool> _noRepack = new("--no-repack") { Description = "Leave rolled zstd files as they are." };
    private readonly FormatOption _format = new();

    public IndexCommand()
        : base("index", "Bring a directory's index up to date. Queries use it by themselves.")
    {
        Add(_directory);
        Array.ForEach<Option>([_noRepack, _format], Add);
    }

    public override IReadOnlyList<string> Examples => ["index data"];

    public override string Remarks => """
        The index is a cache in .jsonengine/index, and deleting it changes no answer. A running collector keeps it current.
        A large rolled zstd file in one frame is compressed again in small frames, with the same content, so that single rows
        can be fetched from it.
        """;

    protected override int Run(Invocation run)
    {
        string directory = run.Get(_directory)!;
        var settings = new IndexSettings { Repacks = !run.Get(_noRepack), Cancellation = run.Cancellation };
        var channels = DirectoryIndex.Update(directory, settings);
        foreach (string warning in channels.SelectMany(channel => channel.Warnings))
        {
            run.Warn($"{warning} It is not indexed.");
        }

        if (channels.Count == 0)
        {
            run.Warn($"There is no .jsonl file in {directory}.");
        }

        ResultTable.Of(
            channels,
            ("channel", ColumnType.Text, channel => channel.Channel),
            ("files", ColumnType.Integer, channel => (long)channel.Files),
            ("updated", ColumnType.Integer, channel => (long)channel.FilesUpdated),
            ("repacked", ColumnType.Integer, channel => (long)channel.FilesRepacked),
            ("data_bytes", ColumnType.Integer, channel => channel.DataBytes),
            ("index_bytes", ColumnType.Integer, channel => channel.IndexBytes)).WriteTo(run.Output, run.Get(_format));
        return ExitCode.Done;
    }
}
