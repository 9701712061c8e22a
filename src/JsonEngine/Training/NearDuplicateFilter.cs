using System.Numerics.Tensors;
using Microsoft.Extensions.AI;

namespace JsonEngine.Training;

/// <summary>
/// Drops examples that say nearly the same as one kept before. Prompt and answers are embedded apart, so that a long answer cannot drown
/// its prompt; joined at unit length, their cosine is the mean of the parts' cosines.
/// </summary>
internal sealed class NearDuplicateFilter(IEmbeddingGenerator<string, Embedding<float>> generator, double threshold)
{
    private IndexFlatCosine? _kept;

    public async Task<List<Example>> KeepNewAsync(List<Example> examples, CancellationToken cancellation)
    {
        if (examples.Count == 0)
        {
            return examples;
        }

        float[] vectors = await EmbedAsync(examples, cancellation).ConfigureAwait(false);
        int dimension = vectors.Length / examples.Count;
        _kept ??= new IndexFlatCosine(dimension);

        // The whole batch passes over the large index once; only its own kept examples are searched one by one.
        var earlier = _kept.Search(vectors, k: 1);
        using var keptNow = new IndexFlatCosine(dimension);
        List<Example> result = [];
        for (int i = 0; i < examples.Count; i++)
        {
            var vector = vectors.AsSpan(i * dimension, dimension);
            if (!IsNear(earlier[i]) && !IsNear(keptNow.Search(vector, k: 1)[0]))
            {
                keptNow.Add(vector);
                _kept.Add(vector);
                result.Add(examples[i]);
            }
        }

        return result;
    }

    private bool IsNear(VectorHit[] hits) => hits is [var nearest] && nearest.Distance >= (float)threshold;

    private async Task<float[]> EmbedAsync(List<Example> examples, CancellationToken cancellation)
    {
        string[] texts = [.. examples.SelectMany(example => example.Texts)];

        // Hosted models refuse empty text.
        static string NotEmpty(string text) => text.Length == 0 ? " " : text;
        var embedded = await generator.GenerateAndZipAsync(texts.Select(NotEmpty).Distinct(), null, cancellation).ConfigureAwait(false);
        var vectorOf = embedded.ToDictionary(pair => pair.Value, pair => pair.Embedding.Vector);

        int dimension = embedded[0].Embedding.Dimensions;
        float[] joined = new float[texts.Length * dimension];
        for (int i = 0; i < texts.Length; i++)
        {
            var vector = vectorOf[NotEmpty(texts[i])].Span;
            float norm = TensorPrimitives.Norm(vector);
            TensorPrimitives.Divide(vector, norm == 0 ? 1 : norm, joined.AsSpan(i * dimension, dimension));
        }

        return joined;
    }
}
