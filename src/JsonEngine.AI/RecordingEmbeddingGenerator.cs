using JsonEngine.Privacy;
using Microsoft.Extensions.AI;

namespace JsonEngine.AI;

/// <summary>The vectors themselves are never recorded: they are large, and the input gives them again.</summary>
internal sealed class RecordingEmbeddingGenerator<TInput, TEmbedding>(IEmbeddingGenerator<TInput, TEmbedding> inner, CallRecorder recorder)
    : DelegatingEmbeddingGenerator<TInput, TEmbedding>(inner)
    where TEmbedding : Embedding
{
    private readonly Destination _destination = Destination.Of(inner.GetService<EmbeddingGeneratorMetadata>());

    public override async Task<GeneratedEmbeddings<TEmbedding>> GenerateAsync(
        IEnumerable<TInput> values, EmbeddingGenerationOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(values);
        var labels = CallProperties.LabelsIn(options?.AdditionalProperties);
        if (labels is not null)
        {
            options = options!.Clone();
            options.AdditionalProperties = CallProperties.WithoutLabels(options.AdditionalProperties);
        }

        values = recorder.RecordsContent && values is not IReadOnlyCollection<TInput> ? [.. values] : values;
        var call = recorder.Start("embedding", _destination, options?.ModelId, labels, conversationId: null);
        if (recorder.RecordsContent)
        {
            recorder.Guard(() => call.Input = CallContent.OfTexts([.. values.Select(Describe)]));
        }

        try
        {
            var embeddings = await base.GenerateAsync(values, options, cancellationToken).ConfigureAwait(false);
            recorder.Guard(() =>
            {
                embeddings.AdditionalProperties = CallProperties.WithCallId(embeddings.AdditionalProperties, call.Id);
                call.Answer.Observe(embeddings.FirstOrDefault()?.ModelId, embeddings.Usage);
            });
            call.Answer.End();
            return embeddings;
        }
        catch (Exception exception)
        {
            recorder.Guard(() => call.Answer.Fail(exception, cancellationToken));
            throw;
        }
        finally
        {
            recorder.Finish(call, describeOutput: null);
        }
    }

    private static string Describe(TInput value) =>
        value is DataContent data ? data.MediaType : InlineData.Strip(value?.ToString() ?? "");
}
