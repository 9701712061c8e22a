namespace JsonEngine;

public sealed partial class DataCollector
{
    /// <summary>Collects an <c>engine_execution</c> given as JSON. It is stored on one line, with any unknown fields.</summary>
    /// <exception cref="InvalidEventException">The event is invalid, and validation is strict.</exception>
    public CollectResult CollectEngineExecution(string json) => Collect(EngineExecution<string, string>.Schema, json);

    /// <inheritdoc cref="CollectEngineExecution(string)"/>
    public CollectResult CollectEngineExecution(ReadOnlySpan<byte> utf8Json) => Collect(EngineExecution<string, string>.Schema, utf8Json);

    /// <summary>Collects a <c>comparison_result</c> given as JSON, and the training sample that it gives.</summary>
    /// <exception cref="InvalidEventException">The event is invalid, and validation is strict.</exception>
    public CollectResult CollectComparisonResult(string json) => Collect(ComparisonResult.Schema, json);

    /// <inheritdoc cref="CollectComparisonResult(string)"/>
    public CollectResult CollectComparisonResult(ReadOnlySpan<byte> utf8Json) => Collect(ComparisonResult.Schema, utf8Json);

    /// <summary>Collects a <c>training_sample</c> given as JSON.</summary>
    /// <exception cref="InvalidEventException">The event is invalid, and validation is strict.</exception>
    public CollectResult CollectTrainingSample(string json) => Collect(TrainingSample.Schema, json);

    /// <inheritdoc cref="CollectTrainingSample(string)"/>
    public CollectResult CollectTrainingSample(ReadOnlySpan<byte> utf8Json) => Collect(TrainingSample.Schema, utf8Json);

    /// <summary>Collects JSON of any schema: that of a generated type, or one created at run time.</summary>
    /// <exception cref="InvalidEventException">The event is invalid, and validation is strict.</exception>
    public CollectResult Collect(EventSchema schema, string json)
    {
        ArgumentNullException.ThrowIfNull(schema);
        ArgumentNullException.ThrowIfNull(json);
        return ChannelOf(schema.Name) is { } channel ? Store(_intake.Prepare(channel, schema.Validator, json)) : Disabled;
    }

    /// <inheritdoc cref="Collect(EventSchema, string)"/>
    public CollectResult Collect(EventSchema schema, ReadOnlySpan<byte> utf8Json)
    {
        ArgumentNullException.ThrowIfNull(schema);
        return Collect(schema.Name, schema.Validator, utf8Json);
    }

    /// <summary>Collects JSON of any schema, and waits for room in a full buffer without blocking the thread.</summary>
    /// <exception cref="InvalidEventException">The event is invalid, and validation is strict.</exception>
    public ValueTask<CollectResult> CollectAsync(EventSchema schema, string json, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(schema);
        ArgumentNullException.ThrowIfNull(json);
        return ChannelOf(schema.Name) is { } channel
            ? StoreAsync(_intake.Prepare(channel, schema.Validator, json), cancellationToken)
            : new(Disabled);
    }

    internal CollectResult Collect(string schemaName, SchemaValidator validator, ReadOnlySpan<byte> utf8Json) =>
        ChannelOf(schemaName) is { } channel ? Store(_intake.Prepare(channel, validator, utf8Json)) : Disabled;
}
