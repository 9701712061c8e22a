namespace JsonEngine;

/// <summary>A vector that a search found.</summary>
/// <param name="Id">The id that the vector was added with.</param>
/// <param name="Distance">The squared distance, inner product or cosine similarity, as the index measures it.</param>
public readonly record struct VectorHit(long Id, float Distance);
