using System.CommandLine;
using JsonEngine.Cli.Terminal;

namespace JsonEngine.Cli.Similarity;

internal sealed class EmbeddingModelOption : Option<string>
{
    public EmbeddingModelOption()
        : base("--model")
    {
        HelpName = "path";
        Description =
            $"A sentence-embedding model: an .onnx file, or its directory, with vocab.txt. The default is {ModelRuntime.PathVariable}.";
    }

    public string PathOf(Invocation run) => run.Get(this) ?? ModelRuntime.ConfiguredPath ?? throw new UsageException($"""
        This needs a sentence-embedding model, and none is built in.
        Put model.onnx and vocab.txt of one, such as sentence-transformers/all-MiniLM-L6-v2, in a directory.
        Then pass --model DIRECTORY, or set {ModelRuntime.PathVariable}.
        """);
}
