namespace JsonEngine;

/// <summary>
/// How the vectors of a text's tokens become one vector. A model works well only with the pooling that it was trained with.
/// </summary>
public enum EmbeddingPooling
{
    /// <summary>The mean over all tokens, as in MiniLM, E5 and GTE.</summary>
    Mean,

    /// <summary>The vector of the leading [CLS] token, as in BGE and Arctic.</summary>
    FirstToken,
}
