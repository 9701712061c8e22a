using JsonEngine.AI;
using Microsoft.Extensions.AI;

namespace JsonEngine.Tracing;

/// <summary>Labels single calls, and finds the <c>model_call.id</c> under which a call was recorded.</summary>
public static class ModelCallExtensions
{
    /// <summary>A copy of the options whose calls are recorded with these labels. The recorder does not pass them on.</summary>
    public static ChatOptions WithLabels(this ChatOptions? options, CallLabels labels)
    {
        ArgumentNullException.ThrowIfNull(labels);
        options = options?.Clone() ?? new();
        options.AdditionalProperties = CallProperties.WithLabels(options.AdditionalProperties, labels);
        return options;
    }

    /// <inheritdoc cref="WithLabels(ChatOptions?, CallLabels)"/>
    public static EmbeddingGenerationOptions WithLabels(this EmbeddingGenerationOptions? options, CallLabels labels)
    {
        ArgumentNullException.ThrowIfNull(labels);
        options = options?.Clone() ?? new();
        options.AdditionalProperties = CallProperties.WithLabels(options.AdditionalProperties, labels);
        return options;
    }

    /// <summary>The id of the call that gave the response, or of the last in a tool loop. Null if no recorder saw it.</summary>
    public static string? GetCallId(this ChatResponse response)
    {
        ArgumentNullException.ThrowIfNull(response);

        // Joining the updates of a stream moves their properties to the messages.
        return CallProperties.CallIdIn(response.AdditionalProperties)
            ?? response.Messages.Select(message => CallProperties.CallIdIn(message.AdditionalProperties)).OfType<string>().LastOrDefault();
    }

    /// <summary>The id of the call that an update belongs to. When a cache is behind the recorder, only the last update has it.</summary>
    public static string? GetCallId(this ChatResponseUpdate update)
    {
        ArgumentNullException.ThrowIfNull(update);
        return CallProperties.CallIdIn(update.AdditionalProperties);
    }

    /// <summary>The id of the call that gave the embeddings. Null if no recorder saw it.</summary>
    public static string? GetCallId<TEmbedding>(this GeneratedEmbeddings<TEmbedding> embeddings)
        where TEmbedding : Embedding
    {
        ArgumentNullException.ThrowIfNull(embeddings);
        return CallProperties.CallIdIn(embeddings.AdditionalProperties);
    }
}
