using JsonEngine.Onnx;
using Microsoft.Extensions.AI;

namespace JsonEngine;

/// <summary>
/// Embeds text in this process with a sentence-embedding model of the BERT family, such as all-MiniLM-L6-v2. It is thread-safe.
/// </summary>
public sealed class OnnxEmbeddingGenerator : IEmbeddingGenerator<string, Embedding<float>>
{
    private const string TokenIds = "input_ids";
    private const string AttentionMask = "attention_mask";
    private const string TokenTypes = "token_type_ids";
    private const string SentenceEmbedding = "sentence_embedding";

    // Raised with any change here that gives a text another vector.
    private const int Revision = 2;

    private readonly OnnxEmbeddingOptions _options;
    private readonly int _maxTokens;
    private readonly SentenceModules _modules;
    private readonly BertEncoder _encoder;
    private readonly InferenceModel _model;
    private readonly TensorInfo _output;
    private readonly EmbeddingGeneratorMetadata _metadata;

    /// <summary>Loads a model.</summary>
    /// <param name="modelPath">An .onnx file, or a directory with model.onnx or onnx/model.onnx.</param>
    /// <param name="options">Settings, or null for the defaults.</param>
    /// <exception cref="JsonEngineException">The model is damaged, is no text embedding model, or needs what is not supported.</exception>
    public OnnxEmbeddingGenerator(string modelPath, OnnxEmbeddingOptions? options = null)
    {
        ArgumentException.ThrowIfNullOrEmpty(modelPath);
        _options = options ??= new OnnxEmbeddingOptions();
        ArgumentOutOfRangeException.ThrowIfLessThan(options.MaxTokens, 3);
        ArgumentOutOfRangeException.ThrowIfLessThan(options.BatchSize, 1);

        var files = EmbeddingModelFiles.Find(modelPath, options.VocabularyPath);
        var tokenizer = new TokenizerSettings(files);
        _encoder = new BertEncoder(tokenizer);
        _maxTokens = options.ChosenMaxTokens ?? Math.Max(tokenizer.MaxTokens, 3);
        _model = ModelRuntime.LoadFile(new OnnxBackend(), files.Model);
        try
        {
            _output = EmbeddingOutputOf(_model) ?? throw new JsonEngineException(
                $"{files.Model} is not a text embedding model: it must take {TokenIds} and {AttentionMask}, and return floats.");
            _modules = new SentenceModules(files, options.Pooling, areInModel: _output.Name == SentenceEmbedding);
        }
        catch
        {
            _model.Dispose();
            throw;
        }

        int? pooledWidth = _output.Shape[^1] > 0 ? _output.Shape[^1] * (_output.Shape.Count == 2 ? 1 : _modules.Pooling.Parts) : null;
        Identity = $"{Revision} {files.Stamp} {_modules.Pooling} {_maxTokens} {options.Normalize}";
        _metadata = new EmbeddingGeneratorMetadata("onnx", null, files.Name, _modules.WidthFor(pooledWidth));
    }

    /// <summary>Changes whenever the same text could get another vector.</summary>
    internal string Identity { get; }

    /// <inheritdoc/>
    public Task<GeneratedEmbeddings<Embedding<float>>> GenerateAsync(
        IEnumerable<string> values, EmbeddingGenerationOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(values);
        string[] texts = [.. values];
        return Task.Run(() => Generate(texts, options?.Dimensions, cancellationToken), cancellationToken);
    }

    /// <inheritdoc/>
    public object? GetService(Type serviceType, object? serviceKey = null)
    {
        ArgumentNullException.ThrowIfNull(serviceType);
        return serviceKey is not null ? null
            : serviceType == typeof(EmbeddingGeneratorMetadata) ? _metadata
            : serviceType.IsInstanceOfType(this) ? this
            : null;
    }

    /// <summary>Frees the model.</summary>
    public void Dispose() => _model.Dispose();

    // An export that pools for itself calls the result sentence_embedding. Otherwise the first output has the tokens' vectors.
    private static TensorInfo? EmbeddingOutputOf(InferenceModel model)
    {
        var names = model.Inputs.Select(input => input.Name).ToHashSet();
        var candidates = model.Outputs.Where(output => output.ElementType == typeof(float) && output.Shape.Count is 2 or 3).ToList();
        return names.IsSupersetOf([TokenIds, AttentionMask]) && names.IsSubsetOf([TokenIds, AttentionMask, TokenTypes])
            ? candidates.Find(output => output.Name == SentenceEmbedding) ?? candidates.FirstOrDefault()
            : null;
    }

    private GeneratedEmbeddings<Embedding<float>> Generate(string[] texts, int? dimensions, CancellationToken cancellation)
    {
        int[][] tokens = [.. texts.Select(text => _encoder.Encode(_modules.Prompt + text, _maxTokens))];
        var embeddings = new Embedding<float>[texts.Length];

        // A batch is padded to its longest text, so texts of like length go together.
        foreach (int[] batch in Enumerable.Range(0, texts.Length).OrderBy(i => tokens[i].Length).Chunk(_options.BatchSize))
        {
            var output = Run([.. batch.Select(i => tokens[i])], cancellation);
            for (int row = 0; row < batch.Length; row++)
            {
                float[] vector = _modules.Apply(Pool(output, row, tokens[batch[row]].Length));
                embeddings[batch[row]] = new Embedding<float>(Finish(vector, dimensions)) { ModelId = _metadata.DefaultModelId };
            }
        }

        long used = tokens.Sum(ids => (long)ids.Length);
        return new(embeddings) { Usage = new UsageDetails { InputTokenCount = used, TotalTokenCount = used } };
    }

    private ModelTensor Run(int[][] batch, CancellationToken cancellation)
    {
        int length = batch.Max(ids => ids.Length);
        ModelTensor Fill(TensorInfo input)
        {
            var values = batch.SelectMany(ids => Enumerable.Range(0, length).Select(i =>
                i >= ids.Length || input.Name == TokenTypes ? 0 : input.Name == TokenIds ? ids[i] : 1));
            return input.ElementType == typeof(int)
                ? ModelTensor.Create(values.ToArray(), batch.Length, length)
                : ModelTensor.Create(values.Select(value => (long)value).ToArray(), batch.Length, length);
        }

        return _model.Run(_model.Inputs.ToDictionary(input => input.Name, Fill), cancellation)[_output.Name];
    }

    private float[] Pool(ModelTensor output, int row, int tokenCount)
    {
        int width = output.Shape[^1];
        bool isPooled = output.Shape.Count == 2;
        var vectors = output.As<float>().AsSpan(row * width * (isPooled ? 1 : output.Shape[1]));
        return isPooled ? vectors[..width].ToArray() : _modules.Pooling.Apply(vectors[..(tokenCount * width)], width);
    }

    private float[] Finish(float[] vector, int? dimensions)
    {
        if (dimensions is { } wanted && wanted != vector.Length)
        {
            throw new ArgumentException($"The model gives {vector.Length} dimensions, not {wanted}.", nameof(dimensions));
        }

        return _options.Normalize ? SentenceModules.Normalize(vector) : vector;
    }
}
