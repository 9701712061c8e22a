using System.Numerics.Tensors;

namespace JsonEngine.Onnx;

/// <summary>What a Sentence Transformers export does around its transformer: the prompt before it, and the modules after it.</summary>
internal sealed class SentenceModules
{
    private readonly List<Func<float[], float[]>> _steps = [];
    private readonly int? _keptWidth;
    private readonly int? _denseWidth;

    /// <param name="files">The export.</param>
    /// <param name="pooling">What the caller wants in place of the export's pooling.</param>
    /// <param name="areInModel">Whether the ONNX model runs the modules itself.</param>
    public SentenceModules(EmbeddingModelFiles files, EmbeddingPooling? pooling, bool areInModel)
    {
        var config = files.Config("config_sentence_transformers.json");
        config["model_type"].RequireAnyOf("SentenceTransformer");
        Prompt = config["default_prompt_name"].Text is not { } name ? ""
            : config["prompts"][name].Text ?? throw config["default_prompt_name"].Refuse("names no prompt");
        _keptWidth = config["truncate_dim"].Count;
        Pooling = Pooling.Of(pooling ?? EmbeddingPooling.Mean);

        // Whether the result is scaled to length 1 is for the caller to say.
        var modules = areInModel ? [] : ModulesOf(files);
        foreach (var (type, directory) in modules.SkipLast(modules is [.., ("Normalize", _)] ? 1 : 0))
        {
            switch (type)
            {
                case "Transformer" or "BERT" or "DistilBERT" or "Dropout":
                    break;
                case "Pooling" when _steps.Count == 0:
                    Pooling = pooling is null ? PoolingIn(files, directory) : Pooling;
                    break;
                case "Dense":
                    var layer = new DenseLayer(files, directory);
                    _steps.Add(layer.Apply);
                    _denseWidth = layer.Width;
                    break;
                case "Normalize":
                    _steps.Add(Normalize);
                    break;
                default:
                    throw new JsonEngineException(
                        $"{files.Model} comes with the module {type}, which is not supported in that place. Export the model with its "
                        + "modules inside, as an output named sentence_embedding.");
            }
        }
    }

    /// <summary>What is put before every text.</summary>
    public string Prompt { get; }

    public Pooling Pooling { get; }

    public static float[] Normalize(float[] vector)
    {
        if (TensorPrimitives.Norm(vector) is > 0 and var norm)
        {
            TensorPrimitives.Divide(vector, norm, vector);
        }

        return vector;
    }

    /// <summary>The length of a finished vector, where it can be told from that of a pooled one.</summary>
    public int? WidthFor(int? pooled) => (_denseWidth ?? pooled) is { } width ? Math.Min(width, _keptWidth ?? width) : null;

    public float[] Apply(float[] pooled)
    {
        float[] whole = _steps.Aggregate(pooled, (vector, step) => step(vector));
        return whole.Length > _keptWidth ? whole[.._keptWidth.Value] : whole;
    }

    private static List<(string Type, string Directory)> ModulesOf(EmbeddingModelFiles files) =>
        files.Config("modules.json") is { Exists: true } list
            ? [.. list.Items.Select(module => (ShortName(module["type"].Text ?? ""), module["path"].Text ?? ""))]
            : [.. files.NumberedDirectories.Select(directory => (directory[2..], directory))];

    // A class of another package may do anything, whatever it is called.
    private static string ShortName(string type) => type.Split('.') is ["sentence_transformers", .., var name] ? name : type;

    private Pooling PoolingIn(EmbeddingModelFiles files, string directory)
    {
        string name = Path.Combine(directory, "config.json");
        var config = files.Config(name);
        if (Prompt.Length > 0)
        {
            config["include_prompt"].RequireAnyOf("true");
        }

        return config.Exists
            ? Pooling.Of(config)
            : throw new JsonEngineException($"{files.Model} comes with a Pooling module, but {name} is missing. Copy it from the export.");
    }
}
