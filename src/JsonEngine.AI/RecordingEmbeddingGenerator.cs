using Microsoft.Extensions.AI;

namespace JsonEngine.AI;

/// <summary>The vectors themselves are never recorded: they are large, and the input gives them again.</summary>
internal sealed class RecordingEmbeddingGenerator<TInput, TEmbedding>(IEmbeddingGenerator<TInput, TEmbedding> inner, CallRecorder recorder)
    : DelegatingEmbeddingGenerator<TInput, TEmbedding>(inner)
    where TEmbedding : Embedding
{
    private readonly string? _defaultModel = inner.GetService<EmbeddingGeneratorMetadata>()?.DefaultModelId;

    public override async Task<GeneratedEmbeddings<TEmbedding>> GenerateAsync(
        IEnumerable<TInput> values, EmbeddingGenerationOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(values);
        values = recorder.RecordsContent && values is not IReadOnlyCollection<TInput> ? [.. values] : values;
        var call =
            recorder.Start("embedding", options?.ModelId ?? _defaultModel, null, () => CallContent.OfTexts([.. values.Select(Describe)]));
        try
        {
            var embeddings = await base.GenerateAsync(values, options, cancellationToken).ConfigureAwait(false);
            recorder.Guard(() => call.Observe(embeddings.FirstOrDefault()?.ModelId, embeddings.Usage));
            call.Succeed();
            return embeddings;
        }
        catch (Exception exception)
        {
            call.Fail(exception, cancellationToken);
            throw;
        }
        finally
        {
            recorder.Finish(call, describeOutput: null);
        }
    }

    private static string Describe(TInput value) => value is DataContent data ? data.MediaType : value?.ToString() ?? "";
}
