namespace JsonEngine;

/// <summary>Settings of an <see cref="OnnxEmbeddingGenerator"/>.</summary>
public sealed record OnnxEmbeddingOptions
{
    /// <summary>The model's WordPiece vocabulary. By default, vocab.txt beside the model or one directory above it.</summary>
    public string? VocabularyPath { get; init; }

    /// <summary>By default what 1_Pooling/config.json beside the vocabulary says, and without that file the mean.</summary>
    public EmbeddingPooling? Pooling { get; init; }

    /// <summary>A longer text is cut to this many tokens, the two markers around it included.</summary>
    public int MaxTokens { get; init; } = 256;

    /// <summary>The most texts in one run of the model.</summary>
    public int BatchSize { get; init; } = 16;

    /// <summary>Whether embeddings are scaled to length 1.</summary>
    public bool Normalize { get; init; } = true;
}
