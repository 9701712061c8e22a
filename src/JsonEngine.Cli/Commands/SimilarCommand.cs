using System.CommandLine;
using JsonEngine.Cli.Similarity;
using JsonEngine.Cli.Terminal;
using Microsoft.Extensions.AI;

namespace JsonEngine.Cli.Commands;

internal sealed class SimilarCommand : ToolCommand
{
    private readonly Argument<string> _path =
        new("path") { Description = "Executions, comparisons or samples: a file, glob or directory; - is standard input." };
    private readonly Argument<string> _text = new("text") { Description = "What to look for." };
    private readonly EmbeddingModelOption _model = new();
    private readonly WholeNumberOption<int> _limit = new("--limit") { Description = "How many inputs to show. The default is 10." };
    private readonly Option<string> _cache =
        new("--cache") { HelpName = "dir", Description = "Where embeddings are kept. The default is in your cache directory." };
    private readonly FormatOption _format = new();
    private readonly ReadingOptions _reading;

    public SimilarCommand()
        : base("similar", "Find the logged inputs that are closest in meaning to a text.")
    {
        Add(_path);
        Add(_text);
        Array.ForEach<Option>([_model, _limit, _cache, _format], Add);
        _reading = new ReadingOptions(this);
    }

    public override IReadOnlyList<string> Examples => ["similar data \"How do I plan my day?\" --model all-MiniLM-L6-v2"];

    protected override int Run(Invocation run)
    {
        string path = run.Get(_path)!, modelPath = _model.PathOf(run);
        int limit = (run.Get(_limit) ?? 10) is > 0 and var count ? count : throw new UsageException("--limit must be at least 1.");
        using var model = new OnnxEmbeddingGenerator(modelPath);
        var inputs = LoggedInputs.Read(path, _reading.For(run));
        run.Progress.End();
        if (inputs.Count == 0)
        {
            run.Warn($"{path} holds no logged input or query. Model calls are recorded with their content only when RecordContent is on.");
        }

        var query = model.GenerateVectorAsync(run.Get(_text)!, null, run.Cancellation).GetAwaiter().GetResult();
        using var index = new EmbeddingCache(run.Get(_cache), path, model, run).IndexOf(inputs, query.Length);
        ResultTable.Of(
            index.Search(query.Span, limit)[0],
            ("similarity", ColumnType.Number, hit => (double)hit.Distance),
            ("count", ColumnType.Integer, hit => inputs[hit.Id].Count),
            ("id", ColumnType.Text, hit => inputs[hit.Id].LatestId),
            ("input", ColumnType.Text, hit => inputs[hit.Id].Text)).WriteTo(run.Output, run.Get(_format));
        return ExitCode.Done;
    }
}
