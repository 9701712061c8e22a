using JsonEngine.AI;
using Microsoft.Extensions.AI;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace JsonEngine;

/// <summary>Adds recording to Microsoft.Extensions.AI pipelines. A failure to record is logged and never fails the model call.</summary>
public static class JsonEnginePipelineExtensions
{
    /// <summary>
    /// Records each chat call as an engine_execution, with the <see cref="DataCollector"/> of the application's services.
    /// </summary>
    public static ChatClientBuilder UseJsonEngine(this ChatClientBuilder builder, Action<ModelCallOptions>? configure = null)
    {
        ArgumentNullException.ThrowIfNull(builder);
        return builder.Use((inner, services) => new RecordingChatClient(inner, NewRecorder(services, null, configure)));
    }

    /// <summary>Records each chat call as an engine_execution. The collector stays the caller's to dispose.</summary>
    public static ChatClientBuilder UseJsonEngine(
        this ChatClientBuilder builder, DataCollector collector, Action<ModelCallOptions>? configure = null)
    {
        ArgumentNullException.ThrowIfNull(builder);
        ArgumentNullException.ThrowIfNull(collector);
        return builder.Use((inner, services) => new RecordingChatClient(inner, NewRecorder(services, collector, configure)));
    }

    /// <summary>
    /// Records each embedding call as an engine_execution, with the <see cref="DataCollector"/> of the application's services.
    /// </summary>
    public static EmbeddingGeneratorBuilder<TInput, TEmbedding> UseJsonEngine<TInput, TEmbedding>(
        this EmbeddingGeneratorBuilder<TInput, TEmbedding> builder, Action<ModelCallOptions>? configure = null)
        where TEmbedding : Embedding
    {
        ArgumentNullException.ThrowIfNull(builder);
        return builder.Use(
            (inner, services) => new RecordingEmbeddingGenerator<TInput, TEmbedding>(inner, NewRecorder(services, null, configure)));
    }

    /// <summary>Records each embedding call as an engine_execution. The collector stays the caller's to dispose.</summary>
    public static EmbeddingGeneratorBuilder<TInput, TEmbedding> UseJsonEngine<TInput, TEmbedding>(
        this EmbeddingGeneratorBuilder<TInput, TEmbedding> builder, DataCollector collector, Action<ModelCallOptions>? configure = null)
        where TEmbedding : Embedding
    {
        ArgumentNullException.ThrowIfNull(builder);
        ArgumentNullException.ThrowIfNull(collector);
        return builder.Use(
            (inner, services) => new RecordingEmbeddingGenerator<TInput, TEmbedding>(inner, NewRecorder(services, collector, configure)));
    }

    private static CallRecorder NewRecorder(IServiceProvider services, DataCollector? collector, Action<ModelCallOptions>? configure)
    {
        var options = new ModelCallOptions { Logger = services.GetService<ILoggerFactory>()?.CreateLogger("JsonEngine.AI") };
        configure?.Invoke(options);
        collector ??= services.GetService<DataCollector>()
            ?? throw new InvalidOperationException("UseJsonEngine needs a DataCollector: pass it one, or call services.AddJsonEngine.");
        return new CallRecorder(collector, options);
    }
}
