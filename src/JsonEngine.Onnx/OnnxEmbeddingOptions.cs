namespace JsonEngine;

/// <summary>Settings of an <see cref="OnnxEmbeddingGenerator"/>.</summary>
public sealed record OnnxEmbeddingOptions
{
    private readonly int? _maxTokens;

    /// <summary>The model's WordPiece vocabulary. By default vocab.txt, or else tokenizer.json, beside the model or above it.</summary>
    public string? VocabularyPath { get; init; }

    /// <summary>By default what the export's Pooling module says, and without one the mean.</summary>
    public EmbeddingPooling? Pooling { get; init; }

    /// <summary>
    /// A longer text is cut to this many tokens, the two markers around it included. Unless this is set, the export's own
    /// <c>max_seq_length</c> counts, and 256 where it has none.
    /// </summary>
    public int MaxTokens { get => _maxTokens ?? 256; init => _maxTokens = value; }

    /// <summary>The most texts in one run of the model.</summary>
    public int BatchSize { get; init; } = 16;

    /// <summary>Whether embeddings are scaled to length 1.</summary>
    public bool Normalize { get; init; } = true;

    internal int? ChosenMaxTokens => _maxTokens;
}
